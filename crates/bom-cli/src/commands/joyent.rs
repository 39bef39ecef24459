//! The commands that only `bom-joyent` has.

pub(crate) mod against;
pub(crate) mod history;
pub(crate) mod matrix;
pub(crate) mod migrate;

use bom_joyent::Database;
use bom_project::Project;

use crate::failure::{Failure, Outcome};

fn database(project: &Project) -> Outcome<&Database> {
    project
        .joyent()
        .ok_or_else(|| Failure::Usage("this needs a Joyent database: a folder with `manufacturers.json`".into()))
}
