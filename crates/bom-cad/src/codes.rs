bom_core::declare_codes! {
    /// A file that a base names is a link to something outside the repository. A distribution is handed on, so it never
    /// takes such a file. Copy the file into the repository.
    pub(crate) OUTSIDE = Error "cad-outside-repository";
    /// A design table cannot be held in a workbook: it has too many rows, or too long a text.
    pub(crate) DESIGN_TABLE = Error "cad-design-table";
    /// A name is already taken in the distribution, by another class or by OpenSCAD itself, so it got a suffix.
    pub(crate) RENAMED = Warning "cad-renamed";
    /// A design table has no rows for a class, or a blank for a dimension that the library leaves undefined. SolidWorks
    /// keeps the model's own value where a cell is blank.
    pub(crate) INCOMPLETE = Warning "cad-incomplete-table";
}
