use crate::{Code, Diagnostic, Source};

impl Code {
    /// The fault for an error of serde_json's in `source`, which every reader of JSON words alike.
    #[doc(hidden)]
    pub fn not_json(&'static self, source: &Source, error: &dyn std::error::Error) -> Diagnostic {
        let (text, message) = (source.text(), error.to_string());
        let (problem, place) = message.rsplit_once(" at line ").unwrap_or((&message, ""));
        let [line, column] = place
            .split_once(" column ")
            .map_or([0; 2], |(line, column)| [line, column].map(|number| number.parse::<usize>().unwrap_or(0)));
        let line_start: usize = text.split_inclusive('\n').take(line.saturating_sub(1)).map(str::len).sum();
        let at = text.floor_char_boundary((line_start + column).min(text.trim_end().len()).saturating_sub(1));
        let help = match text[at..].chars().next() {
            _ if text.trim().is_empty() => "the file is empty; fill it in or delete it",
            _ if problem.contains("trailing comma") => "remove the comma before this",
            _ if problem.contains("recursion") => "values may nest 127 deep",
            _ if problem.starts_with("EOF") => "the file ends early; close every quote, bracket and brace",
            Some('/' | '#') => "JSON has no comments",
            Some('\'' | '“' | '”') => "text stands between straight double quotes",
            Some('<' | '=' | '>') => "is a merge conflict left in the file?",
            Some('\u{a0}') => "this is a no-break space; use a plain one",
            _ => "look for a missing or extra comma, colon, quote or bracket just before this",
        };
        let span = source.span(at..text.ceil_char_boundary(at + 1));
        self.says(format!("this is not JSON: {problem}")).at(&span).with_help(help)
    }
}
