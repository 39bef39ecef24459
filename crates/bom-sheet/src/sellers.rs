//! Where a row says that its part is sold.

use bom_core::identity;

use crate::{line::Line, vocabulary::Role};

/// The address in a cell, or behind it.
pub(crate) fn link_in<'a>(line: &Line<'a>, role: Role) -> Option<&'a str> {
    let behind = line.cell(role)?.link.as_deref().map(String::as_str);
    [Some(line.text(role)), behind].into_iter().flatten().find(|text| text.contains("://"))
}

pub(crate) fn link<'a>(line: &Line<'a>) -> Option<&'a str> {
    [Role::Url, Role::Supplier, Role::Price, Role::Sku, Role::Name].into_iter().find_map(|role| link_in(line, role))
}

/// The shop that the header of a row's shop number names, as in `LCSC Part #`.
pub(crate) fn shop_of_numbers(line: &Line) -> Option<&'static str> {
    let column = line.layout.column(Role::Sku).filter(|_| !identity::is_placeholder(line.text(Role::Sku)))?;
    identity::shop_in(line.layout.table.header.text(column))
        .or(line.text(Role::Sku).ends_with("-ND").then_some("Digi-Key"))
}

/// Who sells a row's part, if it says.
pub(crate) fn shop<'a>(line: &Line<'a>) -> &'a str {
    let name = Some(line.text(Role::Supplier)).filter(|name| !name.is_empty() && !name.contains("://"));
    let host = || link(line)?.split(['/', ')']).nth(2).map(|host| host.trim_start_matches("www."));
    name.or_else(host).or_else(|| shop_of_numbers(line)).unwrap_or_default()
}
