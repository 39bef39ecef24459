use bom_bolts::Part;
use bom_report::{Cell, Json, Report, Table};

use crate::{failure::Outcome, output::Output, source::SourceArgs};

/// List the common parts, once under each designation
#[derive(clap::Args)]
#[command(after_help = "Example:\n  {bom} parts {source} \"ISO 4032\" -o nuts.csv")]
pub(crate) struct Args {
    #[command(flatten)]
    source: SourceArgs,
    /// A standard, a name or the id of a class, whose dimensions are then shown too [default: all]
    designation: Option<String>,
    #[command(flatten)]
    output: Output,
}

impl Args {
    pub(crate) fn run(self) -> Outcome {
        let opened = self.source.open()?;
        let library = super::library(opened.project)?;
        let found = self.designation.as_deref().map(|text| library.find(text)).transpose()?;
        let all =
            library.classes().flat_map(|class| class.designations.iter().map(move |designation| (class, designation)));
        let wanted: Vec<_> = match found {
            Some((class, one)) if self.designation.as_ref() == Some(&class.id) && one.id != class.id => {
                all.filter(|(other, _)| other.id == class.id).collect()
            }
            Some(one) => vec![one],
            None => all.collect(),
        };
        opened.warn_about(|| found.and_then(|(class, _)| opened.bom().get(&class.id)));
        let parts = || {
            wanted
                .iter()
                .flat_map(|&(class, designation)| class.common_parts().map(move |part| part.under(designation)))
        };
        let parameters = found.map_or(&[][..], |(class, _)| class.parameters.all());
        let named =
            parameters.iter().map(|p| p.kind.unit().map_or(p.name.clone(), |unit| format!("{} ({unit})", p.name)));
        let headers: Vec<_> = ["Designation", "Id", "Label"].map(String::from).into_iter().chain(named).collect();
        let row = |part: Part| {
            let start = [part.designation().name.as_str().into(), part.id().into(), part.label().into()];
            start
                .into_iter()
                .chain(parameters.iter().map(|parameter| Cell::from(part.value(&parameter.name))))
                .collect()
        };
        let mut table = Table::streamed(&headers.iter().map(String::as_str).collect::<Vec<_>>(), parts().map(row));
        if parts().next().is_none() {
            table = table.note("The library lists no common sizes of this; `bom-bolts part` gives any size.");
        }
        let json = Json::object().with("parts", Json::list(parts().map(|part| super::json(&part))));
        self.output.write(Report::new(json, vec![table]), &self.source.path)
    }
}
