//! Times whole commands beside their baselines, and prints the tables of `docs/performance.md`.

mod editor;
mod inputs;

use std::{
    fs,
    path::{Path, PathBuf},
    process::{Command, Stdio},
    time::Instant,
};

use anyhow::{Context, ensure};

use crate::tools;

#[derive(clap::Args)]
pub(crate) struct Args {
    /// How many times to run each command; the median counts
    #[arg(long, default_value = "7")]
    runs: std::num::NonZeroUsize,
    /// Also time `check` of this BOLTS library
    #[arg(long, value_name = "DIR")]
    bolts: Option<PathBuf>,
    /// A shell command to compare that with, such as BOLTS's own check
    #[arg(long, value_name = "COMMAND", requires = "bolts")]
    bolts_baseline: Option<String>,
}

#[derive(Clone, Copy)]
struct Cost {
    seconds: f64,
    mebibytes: f64,
}

struct Bench {
    runs: usize,
    folder: PathBuf,
    commands: PathBuf,
}

impl Bench {
    fn once(&self, line: &str) -> anyhow::Result<Cost> {
        let mut command = Command::new("time");
        command.args(["--format=%M", "--output=peak", "sh", "-c", &format!("exec {line}")]);
        command.current_dir(&self.folder).env("BIN", &self.commands).stdout(Stdio::null()).stderr(Stdio::null());
        let start = Instant::now();
        let status = command.status().context("cannot start GNU time")?;
        let seconds = start.elapsed().as_secs_f64();
        ensure!(status.success(), "`{line}` failed in {}", self.folder.display());
        Ok(Cost { seconds, mebibytes: fs::read_to_string(self.folder.join("peak"))?.trim().parse::<f64>()? / 1024.0 })
    }

    /// The commands take turns, after one run each to fill the caches, so that a busy moment hits them alike.
    fn measure<const N: usize>(&self, lines: [&str; N]) -> anyhow::Result<[Cost; N]> {
        let mut costs = [const { Vec::new() }; N];
        for run in 0..=self.runs {
            for (line, costs) in lines.iter().zip(&mut costs) {
                costs.extend((run > 0).then_some(self.once(line)?));
            }
        }
        Ok(costs.map(|mut costs| {
            costs.sort_by(|a, b| a.seconds.total_cmp(&b.seconds));
            Cost { mebibytes: costs.iter().map(|cost| cost.mebibytes).fold(0.0, f64::max), ..costs[costs.len() / 2] }
        }))
    }

    fn beside(&self, work: &str, line: &str, (name, baseline): (&str, &str), target: &str) -> anyhow::Result<()> {
        let [own, other] = self.measure([line, baseline])?;
        let (ratio, own_ms, other_ms) = (own.seconds / other.seconds, own.seconds * 1e3, other.seconds * 1e3);
        let ratio = if ratio < 0.1 { format!("1/{:.0}", 1.0 / ratio) } else { format!("{ratio:.2}") };
        println!(
            "| {work} | {own_ms:.0} ms | {:.0} MiB | {name}: {other_ms:.0} ms | {ratio} | {target} |",
            own.mebibytes
        );
        Ok(())
    }
}

pub(crate) fn run(args: Args) -> anyhow::Result<()> {
    let commands = tools::commands("release")?;
    let bench = Bench { runs: args.runs.get(), folder: commands.with_file_name("bench"), commands };
    for (name, tenths) in [("small", 1), ("large", 10)] {
        generate(&bench.folder.join(name), tenths)?;
    }

    against_baselines(&bench, &args)?;
    growth(&bench)?;
    orders(&bench)?;
    page(&bench)?;
    editor::run(&bench.commands)
}

fn against_baselines(bench: &Bench, args: &Args) -> anyhow::Result<()> {
    println!("| Work | Time | Memory | Baseline | Ratio | Target |\n|---|--:|--:|---|--:|---|");
    let cat = ("`cat` of the files", "xargs --arg-file large/files cat");
    bench.beside("`check` of 50,000 Joyent parts", "\"$BIN/bom\" check large/db", cat, "1, in 170 MiB")?;
    let words = ("`wc -w`", "env LC_ALL=C.UTF-8 wc -w large/new.bommm");
    bench.beside(
        "`list` of 100,000 features and 1,000,000 arcs",
        "\"$BIN/bom\" list large/new.bommm",
        words,
        "20, in 500 MiB",
    )?;
    let words = ("`wc -w`", "env LC_ALL=C.UTF-8 wc -w large/attributes.bommm");
    bench.beside("The same, with attributes", "\"$BIN/bom\" list large/attributes.bommm", words, "15")?;
    let in_numbers = ("in numbers", "\"$BIN/bom\" list small/new.bommm");
    bench.beside("`list` of 100,000 formulas", "\"$BIN/bom\" list small/formulas.bommm", in_numbers, "3")?;
    let words = ("`wc -w`", "env LC_ALL=C.UTF-8 wc -w large/board.kicad_sch");
    bench.beside("`list` of 10 MB of schematic", "\"$BIN/bom\" list large/board.kicad_sch", words, "1 s")?;
    let list = ("`list`", "\"$BIN/bom\" list large/priced.bommm");
    bench.beside("`cost` of 1,000,000 arcs, with 20,000 offers", "\"$BIN/bom\" cost large/priced.bommm", list, "2")?;
    let [with_prices, without] =
        [" --prices large/prices.csv", ""].map(|flag| format!("\"$BIN/bom\" cost board.csv{flag}"));
    fs::write(bench.folder.join("board.csv"), inputs::board(200))?;
    let work = "`cost` of 200 parts, with a price list of 100,000 rows";
    bench.beside(work, &with_prices, ("without it", &without), "about 1 s more")?;
    if let Some(library) = &args.bolts {
        let quoted = library.canonicalize()?.to_string_lossy().replace('\'', r"'\''");
        let baseline = args.bolts_baseline.as_deref().map_or(("nothing", "true"), |line| ("BOLTS's own check", line));
        bench.beside("`check` of a BOLTS library", &format!("\"$BIN/bom\" check '{quoted}'"), baseline, "1/40")?;
    }
    Ok(())
}

fn growth(bench: &Bench) -> anyhow::Result<()> {
    println!(
        "\n| Work | Time | Memory | Time against a tenth of the size | Memory against it |\n|---|--:|--:|--:|--:|"
    );
    for (work, arguments) in [
        ("`check` of the parts", "check SIZE/db"),
        ("`list` of the machine", "list SIZE/new.bommm"),
        ("`diff` of the machine", "diff SIZE/new.bommm --from-source SIZE/old.bommm"),
        ("HTML export of the machine", "export SIZE/new.bommm --format html"),
        ("`list` of a sheet of 100,000 rows", "list SIZE/sheet.csv"),
        ("`list` of 1,000,000 formulas", "list SIZE/formulas.bommm"),
        ("`cost` of the machine", "cost SIZE/priced.bommm"),
        ("`cost` with the price list", "cost board.csv --prices SIZE/prices.csv"),
        ("`list` of the schematic", "list SIZE/board.kicad_sch"),
        ("Export of the builder's page of 5,000 parts", "export SIZE/shop.bommm --builder --format html"),
    ] {
        let lines = ["small", "large"].map(|size| format!("\"$BIN/bom\" {}", arguments.replace("SIZE", size)));
        let [small, large] = bench.measure([&lines[0], &lines[1]])?;
        let (time, memory) = (large.seconds / small.seconds, large.mebibytes / small.mebibytes);
        println!("| {work} | {:.0} ms | {:.0} MiB | {time:.1} | {memory:.1} |", large.seconds * 1e3, large.mebibytes);
    }
    Ok(())
}

fn orders(bench: &Bench) -> anyhow::Result<()> {
    println!("\n| `order` | Time | Target |\n|---|--:|--:|");
    for (items, suppliers, target) in [(200, 12, 3), (1000, 20, 10)] {
        fs::write(bench.folder.join("order.bommm"), inputs::market(items, suppliers))?;
        let [cost] = bench.measure(["\"$BIN/bom\" order order.bommm"])?;
        println!("| {items} items, {suppliers} suppliers | {:.1} s | {target} s |", cost.seconds);
    }
    fs::write(bench.folder.join("order.bommm"), inputs::market(200, 12) + &inputs::open_choices(30))?;
    let [cost] = bench.measure(["\"$BIN/bom\" order order.bommm --cheapest"])?;
    println!("| `--cheapest`, with 200 items and 30 open choices | {:.1} s | 10 s |", cost.seconds);
    Ok(())
}

fn page(bench: &Bench) -> anyhow::Result<()> {
    /// A change takes milliseconds, so many are cheap.
    const CHANGES: &str = "21";
    bench.once("\"$BIN/bom\" export large/shop.bommm --builder -o shop.html")?;
    let script = crate::browser::prepare()?.join("browser/bench.js");
    tools::run(Command::new("node").arg(script).arg(bench.folder.join("shop.html")).arg(CHANGES))
}

fn generate(folder: &Path, tenths: usize) -> anyhow::Result<()> {
    let mut names = String::new();
    for (name, text) in inputs::database(5000 * tenths) {
        let path = folder.join("db").join(name);
        fs::create_dir_all(path.parent().unwrap_or(folder))?;
        fs::write(&path, text)?;
        names += &format!("{}\n", path.strip_prefix(folder.parent().unwrap_or(folder))?.display());
    }
    let machine = inputs::machine(10_000 * tenths);
    let changed = machine.replace("0, 2 *", "0, 3 *");
    for (name, text) in [
        ("files", names),
        ("old.bommm", changed),
        ("priced.bommm", machine.clone() + &inputs::offers(10_000 * tenths)),
        ("prices.csv", inputs::price_list(10_000 * tenths)),
        ("attributes.bommm", inputs::with_attributes(&machine)),
        ("formulas.bommm", inputs::with_formulas(&machine)),
        ("new.bommm", machine),
        ("board.kicad_sch", inputs::schematic(1200 * tenths)),
        ("shop.bommm", inputs::shop_floor(500 * tenths)),
        ("sheet.csv", inputs::sheet(10_000 * tenths)),
    ] {
        fs::write(folder.join(name), text)?;
    }
    Ok(())
}
