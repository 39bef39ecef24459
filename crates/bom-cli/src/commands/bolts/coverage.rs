use bom_bolts::{BaseKind, Class, Library};
use bom_core::text::counted;
use bom_report::{Json, Table};

use crate::{commands::check, failure::Outcome};

/// Report every error and warning in a library
#[derive(clap::Args)]
#[command(after_help = "Example:\n  {bom} check {source} --coverage")]
#[group(skip)]
pub(crate) struct Args {
    #[command(flatten)]
    check: check::Args,
    /// Also list the classes that lack geometry, drawings, common sizes or descriptions
    #[arg(long)]
    coverage: bool,
}

const NEEDS: [&str; 5] = ["openscad", "freecad", "drawing", "common sizes", "descriptions"];

impl Args {
    pub(crate) fn run(self) -> Outcome {
        let (project, faults) = self.check.source.load();
        let Some(library) = project.filter(|_| self.coverage).map(super::library).transpose()? else {
            return self.check.conclude(project, faults, None);
        };
        let gaps: Vec<_> = library
            .classes()
            .map(|class| (class, lacks(library, class)))
            .filter(|(_, lacks)| !lacks.is_empty())
            .collect();
        let rows = gaps.iter().map(|(class, lacks)| {
            vec![class.collection.as_str().into(), class.id.as_str().into(), lacks.join(", ").into()]
        });
        let summary = format!("{} of {} lack something", gaps.len(), counted(library.classes().count(), "class"));
        let table = Table::new(&["Collection", "Class", "Lacks"], rows).note(summary);
        let entry = |(class, lacks): (&Class, Vec<&'static str>)| {
            Json::object()
                .with("collection", class.collection.as_str())
                .with("class", class.id.as_str())
                .with("lacks", Json::list(lacks))
        };
        self.check.conclude(project, faults, Some(("coverage", Json::list(gaps.into_iter().map(entry)), table)))
    }
}

fn lacks(library: &Library, class: &Class) -> Vec<&'static str> {
    let bases = || {
        library
            .bases()
            .iter()
            .filter(|base| !base.files.is_empty() && base.classes.iter().any(|served| served.id == class.id))
    };
    let has = [
        bases().any(|base| matches!(base.kind, BaseKind::Module { .. } | BaseKind::Stl)),
        bases().any(|base| matches!(base.kind, BaseKind::Function { .. } | BaseKind::Fcstd { .. })),
        bases().any(|base| matches!(base.kind, BaseKind::Drawing { location: None, .. })),
        class.common_parts().len() > 0,
        class.designations.iter().all(|d| d.description.is_some())
            && class.parameters.all().iter().all(|p| p.description.is_some()),
    ];
    NEEDS.into_iter().zip(has).filter(|(_, has)| !has).map(|(need, _)| need).collect()
}
