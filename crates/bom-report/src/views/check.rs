use bom_core::{Diagnostic, Diagnostics, Span};

use crate::{Json, Report, Table};

impl<'a> Report<'a> {
    /// Diagnostics as data.
    pub fn diagnostics(diagnostics: &'a Diagnostics) -> Self {
        let place = |object: Json<'a>, span: Option<&Span>| {
            let object = object.with("file", span.map(|span| span.source().name()));
            object.with("line", span.map(Span::line)).with("column", span.map(Span::column))
        };
        let entry = move |fault: &'a Diagnostic| {
            let related = fault.related().map(move |(span, note)| place(Json::object().with("note", note), Some(span)));
            let object =
                Json::object().with("severity", fault.severity().to_string()).with("code", fault.code().name());
            let object = object.with("message", fault.message()).with("help", fault.help());
            place(object, fault.span()).with("related", Json::list(related))
        };
        let row = |fault: &Diagnostic| {
            let span = fault.span();
            vec![
                fault.severity().to_string().into(),
                fault.code().name().into(),
                span.map(|span| span.source().name()).into(),
                span.map(Span::line).into(),
                span.map(Span::column).into(),
                fault.message().into(),
                fault.help().into(),
            ]
        };
        let headers = ["Severity", "Code", "File", "Line", "Column", "Message", "Help"];
        let table = Table::streamed(&headers, diagnostics.iter().map(row));
        let table = if diagnostics.is_empty() { table.note("No errors or warnings.") } else { table };
        Self::new(Json::object().with("diagnostics", Json::list(diagnostics.iter().map(entry))), vec![table])
    }
}
