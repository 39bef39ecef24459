/// How much a diagnostic matters.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Severity {
    /// The answer would be wrong, so there is none.
    Error,
    /// The answer stands, but someone should look.
    Warning,
}

impl std::fmt::Display for Severity {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.pad(if *self == Self::Error { "error" } else { "warning" })
    }
}

/// One kind of fault, with a name that never changes. Declared with [`declare_codes!`](crate::declare_codes).
#[derive(Debug, PartialEq, Eq)]
pub struct Code {
    name: &'static str,
    severity: Severity,
    explanation: &'static str,
}

impl Code {
    #[doc(hidden)]
    pub const fn new(name: &'static str, severity: Severity, explanation: &'static str) -> Self {
        Self { name, severity, explanation }
    }

    /// The stable name, as given to `bom explain` and `--allow`.
    pub fn name(&self) -> &'static str {
        self.name
    }

    /// The severity of its diagnostics, unless warnings are made errors.
    pub fn severity(&self) -> Severity {
        self.severity
    }

    /// What the fault is, why it matters and how to mend it, in Markdown.
    pub fn explanation(&self) -> String {
        self.explanation.lines().map(|line| line.strip_prefix(' ').unwrap_or(line)).collect::<Vec<_>>().join("\n")
    }
}

/// Declares a crate's diagnostic codes, and `CODES`, the list of them. Each doc comment is the code's explanation.
///
/// ```
/// bom_core::declare_codes! {
///     /// A part has no mass, so the machine's mass is too low.
///     pub NO_MASS = Warning "no-mass";
/// }
/// assert_eq!(CODES[0].name(), "no-mass");
/// ```
#[macro_export]
macro_rules! declare_codes {
    ($($(#[doc = $doc:literal])+ $visibility:vis $id:ident = $severity:ident $name:literal;)+) => {
        $(
            $(#[doc = $doc])+
            $visibility static $id: $crate::Code =
                $crate::Code::new($name, $crate::Severity::$severity, concat!($($doc, "\n"),+));
        )+
        /// Every diagnostic code that this crate declares.
        pub static CODES: &[&$crate::Code] = &[$(&$id),+];
    };
}
