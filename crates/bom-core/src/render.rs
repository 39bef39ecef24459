//! Drawing a diagnostic with miette.

use std::fmt::{self, Display};

use miette::{
    GraphicalReportHandler, GraphicalTheme, LabeledSpan, MietteError, MietteSpanContents, SourceCode, SourceSpan,
    SpanContents,
};

use crate::{Diagnostic, Source, Span, diagnostic::Related, text::printable};

/// Bytes shown on either side of a label, so that a minified file is not printed whole.
const MARGIN: usize = 100;
const LONGEST_LABEL: usize = 160;

impl Diagnostic {
    /// The diagnostic as a terminal shows it: code, message, the source line underlined, and help.
    pub fn render(&self, colour: bool) -> String {
        let draw = |theme| {
            let mut text = String::new();
            let handler = GraphicalReportHandler::new_themed(theme).with_wrap_lines(false).with_context_lines(0);
            let _ = handler.with_show_related_as_nested(true).render_report(&mut text, self);
            text.replacen("\n\n", "\n", 1)
        };
        let plain = draw(GraphicalTheme::unicode_nocolor());
        let tamed: String = plain.lines().map(|line| printable(line.trim_end()) + "\n").collect();
        // Colour codes cannot be told from a file's own control characters, so such a file goes without.
        if colour && !tamed.contains('\u{fffd}') { draw(GraphicalTheme::unicode()) } else { tamed }
    }

    fn is_in_main_file(&self, span: &Span) -> bool {
        self.span().is_some_and(|main| main.source().name() == span.source().name())
    }
}

/// The first line of a span.
fn underlined(span: &Span) -> SourceSpan {
    let line = span.text().split('\n').next().unwrap_or_default();
    (span.range().start, line.floor_char_boundary(LONGEST_LABEL)).into()
}

impl SourceCode for Source {
    fn read_span<'a>(
        &'a self,
        span: &SourceSpan,
        _before: usize,
        _after: usize,
    ) -> Result<Box<dyn SpanContents<'a> + 'a>, MietteError> {
        let (text, start, end) = (self.text(), span.offset(), span.offset() + span.len());
        if text.get(start..end).is_none() || span.len() > 2 * LONGEST_LABEL {
            return Err(MietteError::OutOfBounds);
        }
        let (left, right) =
            (text.floor_char_boundary(start.saturating_sub(MARGIN)), text.ceil_char_boundary(end + MARGIN));
        let from = text[left..start].rfind('\n').map_or(left, |at| left + at + 1);
        let to = text[end..right].find('\n').map_or(right, |at| end + at + 1);
        let (line, column) = self.position(start);
        let (name, shown) = (self.name().to_owned(), &text.as_bytes()[from..to]);
        Ok(Box::new(MietteSpanContents::new_named(name, shown, (from..to).into(), line - 1, column - 1, 0)))
    }
}

impl miette::Diagnostic for Diagnostic {
    fn code<'a>(&'a self) -> Option<Box<dyn Display + 'a>> {
        Some(Box::new(format!("{}[{}]", Diagnostic::severity(self), Diagnostic::code(self).name())))
    }

    fn severity(&self) -> Option<miette::Severity> {
        Some(if self.is_error() { miette::Severity::Error } else { miette::Severity::Warning })
    }

    fn help<'a>(&'a self) -> Option<Box<dyn Display + 'a>> {
        Some(Box::new(Diagnostic::help(self)?))
    }

    fn source_code(&self) -> Option<&dyn SourceCode> {
        Some(self.span()?.source())
    }

    fn labels(&self) -> Option<Box<dyn Iterator<Item = LabeledSpan> + '_>> {
        let main = LabeledSpan::new_primary_with_span(None, underlined(self.span()?));
        let others = Diagnostic::related(self)
            .filter(|(span, _)| self.is_in_main_file(span))
            .map(|(span, note)| LabeledSpan::new_with_span(Some(note.into()), underlined(span)));
        Some(Box::new(std::iter::once(main).chain(others)))
    }

    fn related<'a>(&'a self) -> Option<Box<dyn Iterator<Item = &'a dyn miette::Diagnostic> + 'a>> {
        let elsewhere = self.0.related.iter().filter(|related| !self.is_in_main_file(&related.span));
        Some(Box::new(elsewhere.map(|related| related as &dyn miette::Diagnostic)))
    }
}

impl Display for Related {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.note)
    }
}

impl std::error::Error for Related {}

impl miette::Diagnostic for Related {
    fn severity(&self) -> Option<miette::Severity> {
        Some(miette::Severity::Advice)
    }

    fn source_code(&self) -> Option<&dyn SourceCode> {
        Some(self.span.source())
    }

    fn labels(&self) -> Option<Box<dyn Iterator<Item = LabeledSpan> + '_>> {
        Some(Box::new(std::iter::once(LabeledSpan::new_primary_with_span(None, underlined(&self.span)))))
    }
}
