use bom_core::{Diagnostic, Diagnostics, Span};

use crate::{Json, Report, Table};

impl<'a> Report<'a> {
    /// Diagnostics as data.
    pub fn diagnostics(diagnostics: &Diagnostics) -> Self {
        let place = |object: Json<'a>, span: Option<&Span>| {
            let object = object.with("file", span.map(|span| span.source().name()));
            object.with("line", span.map(Span::line)).with("column", span.map(Span::column))
        };
        let entry = move |fault: Diagnostic| {
            let related: Vec<_> =
                fault.related().map(|(span, note)| place(Json::object().with("note", note), Some(span))).collect();
            let object =
                Json::object().with("severity", fault.severity().to_string()).with("code", fault.code().name());
            let object = object.with("message", fault.message()).with("help", fault.help());
            place(object, fault.span()).with("related", Json::list(related))
        };
        let row = |fault: Diagnostic| {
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
        let table = Table::streamed(&headers, diagnostics.clone().into_iter().map(row));
        let table = if diagnostics.is_empty() { table.note("No errors or warnings.") } else { table };
        Self::new(
            Json::object().with("diagnostics", Json::list(diagnostics.clone().into_iter().map(entry))),
            vec![table],
        )
    }
}
