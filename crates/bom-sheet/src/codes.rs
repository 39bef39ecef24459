bom_core::declare_codes! {
    /// A workbook is damaged or locked by a password, or a quote in a text table is never closed.
    pub(crate) DAMAGED = Error "sheet-damaged";
    /// It cannot be told which column holds the quantities or the names: there is no header, none of its words is
    /// known, or several columns are equally likely. `--column ROLE=HEADER` settles it.
    pub(crate) COLUMNS = Error "sheet-columns";
    /// Several sheets of the workbook hold a parts list, or none has the name that was asked for. `--sheet NAME`
    /// settles it, and can be repeated.
    pub(crate) WHICH_SHEET = Error "sheet-which";
    /// A quantity is not a number from 0, or an unquoted separator has moved it to another column.
    pub(crate) QUANTITY = Error "sheet-quantity";
    /// A number such as `1,234` could have a decimal mark or a separator of thousands, and nothing else in the table
    /// shows which. `--decimal comma` or `--decimal point` settles it.
    pub(crate) DECIMAL_MARK = Error "sheet-decimal-mark";
    /// A row's level skips one or is missing, its parent could be several rows, or its quantity may already be
    /// multiplied by the levels above it.
    pub(crate) LEVEL = Error "sheet-level";
    /// A row looks like an item but lacks a quantity or a name, so it is not counted. Write 0 to leave it out quietly.
    pub(crate) NOT_COUNTED = Warning "sheet-not-counted";
    /// A row is counted as it stands, but something in it disagrees: the number of its designators, a remark after its
    /// quantity, cells beyond the header, or an indentation that may mean a level.
    pub(crate) DOUBTFUL_ROW = Warning "sheet-doubtful-row";
    /// A price cannot be read, or may be for a whole row rather than one piece. The parts list is right, but an order
    /// may not be.
    pub(crate) DOUBTFUL_PRICE = Warning "sheet-doubtful-price";
    /// Rows are marked as not to be fitted, and are counted all the same. `--column dnp=HEADER` leaves them out.
    pub(crate) NOT_FITTED = Warning "sheet-not-fitted";
    /// A spreadsheet program has turned a long part number into a number such as `9.55167E+12`, and digits are lost.
    /// Format the column as text and type it again.
    pub(crate) MANGLED_NUMBER = Warning "sheet-mangled-number";
}
