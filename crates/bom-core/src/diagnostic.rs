use std::fmt;

use crate::{Code, Overflow, Severity, Span, codes};

/// A fault: what is wrong, where, and what to do.
///
/// It implements [`miette::Diagnostic`]; [`render`](Self::render) draws it with its source line.
#[derive(Clone)]
pub struct Diagnostic(pub(crate) Box<Details>);

#[derive(Clone)]
pub(crate) struct Details {
    code: &'static Code,
    severity: Severity,
    message: String,
    help: Option<String>,
    span: Option<Span>,
    pub(crate) related: Vec<Related>,
    subjects: Vec<String>,
}

#[derive(Clone, Debug)]
pub(crate) struct Related {
    pub(crate) span: Span,
    pub(crate) note: String,
}

impl Diagnostic {
    pub(crate) fn new(code: &'static Code, message: String) -> Self {
        let severity = code.severity();
        Self(Box::new(Details { code, severity, message, help: None, span: None, related: vec![], subjects: vec![] }))
    }

    /// Points at the text at fault.
    pub fn at<'a>(mut self, span: impl Into<Option<&'a Span>>) -> Self {
        self.0.span = span.into().cloned().or(self.0.span);
        self
    }

    /// Points at another place that has a part in the fault.
    pub fn also<'a>(mut self, span: impl Into<Option<&'a Span>>, note: impl Into<String>) -> Self {
        self.0.related.extend(span.into().map(|span| Related { span: span.clone(), note: note.into() }));
        self
    }

    /// Says what to do.
    pub fn with_help(mut self, help: impl Into<String>) -> Self {
        self.0.help = Some(help.into());
        self
    }

    /// Names an item whose answers this bears on.
    pub fn about(mut self, id: impl Into<String>) -> Self {
        self.0.subjects.push(id.into());
        self
    }

    /// The same fault without its subjects, which mean nothing in another graph.
    #[doc(hidden)]
    pub fn about_nothing(mut self) -> Self {
        self.0.subjects.clear();
        self
    }

    /// The same fault as an error.
    pub fn into_error(mut self) -> Self {
        self.0.severity = Severity::Error;
        self
    }

    /// The kind of fault.
    pub fn code(&self) -> &'static Code {
        self.0.code
    }

    /// How much it matters.
    pub fn severity(&self) -> Severity {
        self.0.severity
    }

    /// Whether it forbids an answer.
    pub fn is_error(&self) -> bool {
        self.0.severity == Severity::Error
    }

    /// What is wrong.
    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// What to do.
    pub fn help(&self) -> Option<&str> {
        self.0.help.as_deref()
    }

    /// The text at fault.
    pub fn span(&self) -> Option<&Span> {
        self.0.span.as_ref()
    }

    /// The other places that have a part in it, each with a note.
    pub fn related(&self) -> impl Iterator<Item = (&Span, &str)> {
        self.0.related.iter().map(|related| (&related.span, related.note.as_str()))
    }

    /// The ids of the items whose answers it bears on.
    pub fn subjects(&self) -> impl Iterator<Item = &str> {
        self.0.subjects.iter().map(String::as_str)
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.message())
    }
}

/// One line with the place, code and help, so that `?` in a `main` prints something useful.
impl fmt::Debug for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(span) = self.span() {
            write!(f, "{span}: ")?;
        }
        write!(f, "{}[{}]: {self}", self.severity(), self.code().name())?;
        self.help().map_or(Ok(()), |help| write!(f, " ({help})"))
    }
}

impl std::error::Error for Diagnostic {}

impl From<Overflow> for Diagnostic {
    fn from(overflow: Overflow) -> Self {
        codes::OVERFLOW.says(overflow.to_string()).with_help("totals have at most 36 digits; check the counts")
    }
}

/// All the faults found in one run.
#[derive(Clone, Default)]
pub struct Diagnostics(Vec<Diagnostic>);

impl Diagnostics {
    /// None yet.
    pub fn new() -> Self {
        Self::default()
    }

    /// Records a fault.
    pub fn push(&mut self, diagnostic: Diagnostic) {
        self.0.push(diagnostic);
    }

    /// Records the error of `result`, if it has one, and gives back its value.
    pub fn keep<T>(&mut self, result: Result<T, impl Into<Diagnostics>>) -> Option<T> {
        result.map_err(|faults| self.extend(faults.into())).ok()
    }

    /// Whether any fault forbids an answer.
    pub fn has_errors(&self) -> bool {
        self.0.iter().any(Diagnostic::is_error)
    }

    /// How many faults there are.
    pub fn len(&self) -> usize {
        self.0.len()
    }

    /// Whether there are none.
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// The faults.
    pub fn iter(&self) -> std::slice::Iter<'_, Diagnostic> {
        self.0.iter()
    }

    /// The first of some faults, for a released function that can only give one.
    #[doc(hidden)]
    pub fn into_first(mut self) -> Diagnostic {
        self.0.swap_remove(0)
    }

    /// Sorts by file and position, and drops exact repeats.
    pub fn sort(&mut self) {
        fn key(diagnostic: &Diagnostic) -> impl Ord {
            let place = diagnostic.span().map(|span| (span.source().name(), span.range().start));
            (place, diagnostic.code().name(), diagnostic.message())
        }
        self.0.sort_by(|a, b| key(a).cmp(&key(b)));
        self.0.dedup_by(|a, b| key(a) == key(b));
    }
}

impl From<Diagnostic> for Diagnostics {
    fn from(diagnostic: Diagnostic) -> Self {
        Self(vec![diagnostic])
    }
}

impl From<Overflow> for Diagnostics {
    fn from(overflow: Overflow) -> Self {
        Diagnostic::from(overflow).into()
    }
}

impl Extend<Diagnostic> for Diagnostics {
    fn extend<I: IntoIterator<Item = Diagnostic>>(&mut self, more: I) {
        self.0.extend(more);
    }
}

impl FromIterator<Diagnostic> for Diagnostics {
    fn from_iter<I: IntoIterator<Item = Diagnostic>>(diagnostics: I) -> Self {
        Self(diagnostics.into_iter().collect())
    }
}

impl IntoIterator for Diagnostics {
    type Item = Diagnostic;
    type IntoIter = std::vec::IntoIter<Diagnostic>;

    fn into_iter(self) -> Self::IntoIter {
        self.0.into_iter()
    }
}

impl<'a> IntoIterator for &'a Diagnostics {
    type Item = &'a Diagnostic;
    type IntoIter = std::slice::Iter<'a, Diagnostic>;

    fn into_iter(self) -> Self::IntoIter {
        self.iter()
    }
}

impl fmt::Display for Diagnostics {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.iter().try_for_each(|diagnostic| writeln!(f, "{diagnostic:?}"))
    }
}

impl fmt::Debug for Diagnostics {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl std::error::Error for Diagnostics {}

impl Code {
    /// Starts a diagnostic of this kind.
    pub fn says(&'static self, message: impl Into<String>) -> Diagnostic {
        Diagnostic::new(self, message.into())
    }
}
