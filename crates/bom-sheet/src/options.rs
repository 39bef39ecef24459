use bom_core::text::{quoted, suggest_or_list};

use crate::vocabulary::Role;

/// What a sheet leaves ambiguous.
#[derive(Clone, Debug, Default)]
pub struct Options {
    pub(crate) columns: Vec<(Role, String)>,
    pub(crate) sheets: Vec<String>,
    pub(crate) decimal_mark: Option<char>,
    pub(crate) is_stock: bool,
}

impl Options {
    /// Everything is told from the sheet itself.
    pub fn new() -> Self {
        Self::default()
    }

    /// Gives a role, such as `name` or `quantity`, to the column with this header or this number from 1, or with
    /// `none` to no column. The error says which roles there are.
    pub fn column(&mut self, role: &str, header: &str) -> Result<&mut Self, String> {
        let unknown = || {
            format!("{} is not a role of a column; {}", quoted(role), suggest_or_list(role, Role::ALL.map(Role::name)))
        };
        let role = Role::ALL.into_iter().find(|known| known.name() == role).ok_or_else(unknown)?;
        self.columns.retain(|(given, _)| *given != role);
        self.columns.push((role, header.into()));
        Ok(self)
    }

    /// Reads this sheet of a workbook, beside any named before.
    pub fn sheet(&mut self, name: &str) -> &mut Self {
        self.sheets.push(name.into());
        self
    }

    /// Says whether `1,234` has a decimal comma, where the table does not show it.
    pub fn decimal_comma(&mut self, is_comma: bool) -> &mut Self {
        self.decimal_mark = Some(if is_comma { ',' } else { '.' });
        self
    }

    /// Reads the sheet as what is on hand: a column such as `Stock` wins over `Qty`, and there may be nothing.
    pub fn stock(&mut self) -> &mut Self {
        self.is_stock = true;
        self
    }

    pub(crate) fn given(&self, role: Role) -> Option<&str> {
        self.columns.iter().find(|(given, _)| *given == role).map(|(_, header)| header.as_str())
    }
}
