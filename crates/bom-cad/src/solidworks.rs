//! Design tables as SolidWorks documents them: A1 blank, A2 named `Family`, parameters from B2, configurations from A3.

use bom_bolts::{Base, BaseKind, Part};
use bom_core::{
    Diagnostics, Value,
    text::{printable, quoted},
};
use rust_xlsxwriter::{DocProperties, ExcelDateTime, Workbook, XlsxError};

use crate::{
    Distribution, codes,
    names::Names,
    selection::{Selection, slashed},
};

pub(crate) fn write(selection: &Selection, built: &mut Distribution) -> Result<(), Diagnostics> {
    let mut names = Names::default();
    for base in selection.bases() {
        let (BaseKind::SolidWorks { suffix, params, metadata, .. }, Some(file)) =
            (&base.kind, selection.file(&base.files[0]))
        else {
            continue;
        };
        // A bare key of `metadata` is the name of a custom property.
        let property = |[key, name]: &[String; 2]| {
            [if key.starts_with('$') { key.clone() } else { format!("$PRP@{key}") }, name.clone()]
        };
        let columns: Vec<_> = params.iter().cloned().chain(metadata.iter().map(property)).collect();
        let model = file.within_database();
        let path = names.caseless(format!("{}-{suffix}", slashed(&model.with_extension(""))), "-") + ".xlsx";
        let rows = configurations(selection, base, &path, &mut built.warnings);
        for [_, name] in params.iter().filter(|[_, name]| rows.iter().any(|(_, part)| cell(part, name).is_none())) {
            let warning = codes::INCOMPLETE
                .says(format!("`{path}` has blanks for {}, which some sizes leave undefined", quoted(name)));
            built.warnings.push(warning.with_help("those configurations keep the dimension of the model"));
        }
        let refused = |error: XlsxError| {
            codes::DESIGN_TABLE.says(format!("cannot make `{path}`: {error}")).with_help("list fewer common sizes")
        };
        built.files.insert(&path, workbook(&columns, &rows).map_err(refused)?);
        built.files.insert(model, file.contents.clone());
    }
    Ok(())
}

fn configurations<'a>(
    selection: &Selection<'a>,
    base: &Base,
    path: &str,
    warnings: &mut Diagnostics,
) -> Vec<(String, Part<'a>)> {
    let (mut names, mut rows) = (Names::default(), Vec::new());
    for served in &base.classes {
        let Some(class) = selection.classes.iter().find(|class| class.id == served.id) else { continue };
        if class.common_parts().len() == 0 {
            let warning = codes::INCOMPLETE
                .says(format!("`{path}` has no rows for {}, which lists no common sizes", quoted(&class.id)));
            warnings.push(warning.with_help("give its parameters `common`"));
        }
        for part in class.common_parts() {
            let label = served.naming.as_ref().map_or_else(|| part.label(), |naming| part.fill(naming));
            // SolidWorks refuses these two in a name, reads `$` as a keyword, and stops at a blank.
            let name = printable(&label).trim().trim_start_matches('$').replace(['/', '@'], "_");
            rows.push((names.caseless(if name.is_empty() { "Part".into() } else { name }, " #"), part));
        }
    }
    rows
}

fn cell(part: &Part, name: &str) -> Option<Value> {
    part.value(name).cloned().or_else(|| match name {
        "name" => Some(part.label().into()),
        "standard" => Some(part.designation().name.as_str().into()),
        _ => None,
    })
}

fn workbook(columns: &[[String; 2]], rows: &[(String, Part)]) -> Result<Vec<u8>, XlsxError> {
    let mut workbook = Workbook::new();
    workbook.set_properties(&DocProperties::new().set_creation_datetime(&ExcelDateTime::from_ymd(2000, 1, 1)?));
    let sheet = workbook.add_worksheet();
    for ((name, _), row) in rows.iter().zip(2..) {
        sheet.write_string(row, 0, name)?;
    }
    for ([header, parameter], column) in columns.iter().zip(1..) {
        sheet.write_string(1, column, header)?;
        let [no, yes] = if header.to_uppercase().starts_with("$STATE") { ["S", "U"] } else { ["No", "Yes"] };
        for (value, row) in rows.iter().zip(2..).filter_map(|((_, part), row)| Some((cell(part, parameter)?, row))) {
            match value {
                Value::Number(number) => sheet.write_number(row, column, number.to_f64())?,
                Value::Bool(flag) => sheet.write_string(row, column, if flag { yes } else { no })?,
                other => sheet.write_string(row, column, other.to_string())?,
            };
        }
    }
    sheet.autofit();
    workbook.define_name("Sheet1!Family", "=Sheet1!$A$2")?.save_to_buffer()
}
