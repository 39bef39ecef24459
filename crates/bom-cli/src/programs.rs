//! Which commands each program has.

use std::process::ExitCode;

use clap::{Command, Parser, Subcommand};

use crate::{
    commands::{
        bolts, check, completions, diff, explain, export, fmt, import, joyent, list, order, show, tree, variants,
        where_used,
    },
    failure::{Outcome, report},
};

const PRINTER: [&str; 3] = ["printer.bommm", "x-axis", "screw-m3x10"];

#[derive(Subcommand)]
enum Queries {
    Tree(tree::Args),
    List(list::Args),
    Show(show::Args),
    WhereUsed(where_used::Args),
    Diff(diff::Args),
    Export(export::Args),
}

#[derive(Subcommand)]
enum Machines {
    Variants(variants::Args),
    Order(order::Args),
    Import(import::Args),
}

#[derive(Subcommand)]
enum Aids {
    Explain(explain::Args),
    Completions(completions::Args),
}

/// Bills of materials as text: exact parts lists, variants, changes and orders
#[derive(Parser)]
#[command(name = "bom", after_help = "Example:\n  {bom} list {source} --qty 10")]
enum Bom {
    Check(check::Args),
    #[command(flatten)]
    Queries(Queries),
    #[command(flatten)]
    Machines(Machines),
    #[command(flatten)]
    Aids(Aids),
}

/// Checks, queries and formats machines written in the bommm language
#[derive(Parser)]
#[command(name = "bommm", after_help = "Example:\n  {bom} list {source} --with europe")]
enum Bommm {
    Check(check::Args),
    #[command(flatten)]
    Queries(Queries),
    #[command(flatten)]
    Machines(Machines),
    Fmt(fmt::Args),
    #[command(flatten)]
    Aids(Aids),
}

/// Checks and queries a Joyent part database
#[derive(Parser)]
#[command(name = "bom-joyent", after_help = "Example:\n  {bom} list {source} {item}")]
enum Joyent {
    Check(joyent::against::Args),
    #[command(flatten)]
    Queries(Queries),
    Matrix(joyent::matrix::Args),
    History(joyent::history::Args),
    Migrate(joyent::migrate::Args),
    #[command(flatten)]
    Aids(Aids),
}

/// Checks and queries a BOLTS library of standard parts, and builds its distributions
#[derive(Parser)]
#[command(name = "bom-bolts", after_help = "Example:\n  {bom} part {source} \"ISO 4762\" key=M6 l=18")]
enum Bolts {
    Check(bolts::coverage::Args),
    Search(bolts::search::Args),
    Part(bolts::part::Args),
    Parts(bolts::parts::Args),
    Build(bolts::build::Args),
    #[command(flatten)]
    Queries(Queries),
    #[command(flatten)]
    Aids(Aids),
}

impl Queries {
    fn run(self) -> Outcome {
        match self {
            Self::Tree(args) => args.run(),
            Self::List(args) => args.run(),
            Self::Show(args) => args.run(),
            Self::WhereUsed(args) => args.run(),
            Self::Diff(args) => args.run(),
            Self::Export(args) => args.run(),
        }
    }
}

impl Machines {
    fn run(self) -> Outcome {
        match self {
            Self::Variants(args) => args.run(),
            Self::Order(args) => args.run(),
            Self::Import(args) => args.run(),
        }
    }
}

impl Aids {
    fn run(self, program: Command) -> Outcome {
        match self {
            Self::Explain(args) => args.run(),
            Self::Completions(args) => args.run(program),
        }
    }
}

/// Fills in the examples, which the programs share, with a source, an assembly and a part that suit this one.
fn start<P: Parser>([source, item, part]: [&str; 3], run: impl FnOnce(P, Command) -> Outcome) -> ExitCode {
    let program = P::command().version(env!("CARGO_PKG_VERSION")).arg_required_else_help(true).max_term_width(110);
    let name = program.get_name().to_owned();
    let fill = |command: Command| {
        let example = command.get_after_help().map(ToString::to_string).unwrap_or_default();
        let words = [("{bom}", name.as_str()), ("{source}", source), ("{item}", item), ("{part}", part)];
        command.after_help(words.iter().fold(example, |text, (blank, word)| text.replace(blank, word)))
    };
    let program = fill(program).mut_subcommands(fill);
    let parsed = P::from_arg_matches(&program.clone().get_matches()).unwrap_or_else(|error| error.exit());
    run(parsed, program).err().map_or(0, report).into()
}

/// Runs `bom`.
pub fn bom() -> ExitCode {
    start(PRINTER, |command, program| match command {
        Bom::Machines(command) => command.run(),
        Bom::Check(args) => args.run(),
        Bom::Queries(command) => command.run(),
        Bom::Aids(command) => command.run(program),
    })
}

/// Runs `bom-joyent`.
pub fn bom_joyent() -> ExitCode {
    start(["db", "600-0001", "270-0003"], |command, program| match command {
        Joyent::Check(args) => args.run(),
        Joyent::Queries(command) => command.run(),
        Joyent::Matrix(args) => args.run(),
        Joyent::History(args) => args.run(),
        Joyent::Migrate(args) => args.run(),
        Joyent::Aids(command) => command.run(program),
    })
}

/// Runs `bommm`.
pub fn bommm() -> ExitCode {
    start(PRINTER, |command, program| match command {
        Bommm::Check(args) => args.run(),
        Bommm::Queries(command) => command.run(),
        Bommm::Machines(command) => command.run(),
        Bommm::Fmt(args) => args.run(),
        Bommm::Aids(command) => command.run(program),
    })
}

/// Runs `bom-bolts`.
pub fn bom_bolts() -> ExitCode {
    start(["boltsparts", "nut", "hexagonnut1/M6"], |command, program| match command {
        Bolts::Check(args) => args.run(),
        Bolts::Search(args) => args.run(),
        Bolts::Part(args) => args.run(),
        Bolts::Parts(args) => args.run(),
        Bolts::Build(args) => args.run(),
        Bolts::Queries(command) => command.run(),
        Bolts::Aids(command) => command.run(program),
    })
}
