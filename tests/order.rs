use serde_json::json;

use crate::sandbox::Sandbox;

const SHOP: &str = r#"top = 2 * board, 3 * rod, glue [quantity=300] [unit="g"], 2 * clip [diy] [minutes=5], label
    board = 10 * resistor  feature rod [quantity=400] [unit="mm"] is empty  feature resistor [spare-percent=6] is empty
    procurable kit procures board  procurable resistor procures resistor
    procurable bar [quantity=1] [unit="m"] procures rod  procurable tub [quantity=0.25] [unit="kg"] procures glue
    supplier a [currency="EUR"] supplies resistor [price=0.1], bar [price=4], tub [price=3]
    supplier b [currency="USD"] [min-order=30] supplies kit [price=10]"#;

fn packs(sandbox: &Sandbox, flags: &str) -> String {
    let order = sandbox.json(&format!("bom order m.bommm {flags}"));
    let lines = order["orders"].as_array().unwrap().iter().flat_map(|parcel| parcel["lines"].as_array().unwrap());
    lines.map(|line| format!("{}={} ", line["procurable"].as_str().unwrap(), line["packs"])).collect::<String>()
        + &order["total"].to_string()
}

#[test]
fn needs_follow_stock_spares_and_what_is_bought_whole() {
    let sandbox = Sandbox::new();
    sandbox.write("m.bommm", SHOP).write("stock.csv", "Name,Qty\nboard,1\nrod,0.5 m\nglue,50 g\nbord,1\n");
    assert_eq!(packs(&sandbox, "--rate USD=0.5"), "bar=2 tub=2 kit=2 29");
    assert_eq!(packs(&sandbox, "--make board"), "bar=2 resistor=22 tub=2 16.2");
    assert_eq!(packs(&sandbox, "--without b --stock stock.csv"), "bar=1 resistor=11 tub=1 8.1");
    assert!(sandbox.run("bom order m.bommm --without b --stock stock.csv").err.contains("did you mean `board`?"));
    let order = sandbox.json("bom order m.bommm --without b");
    assert_eq!(
        json!([order["make"][0]["sums"], order["unsourced"][0]["id"], order["complete"], order["optimal"]]),
        json!([{"minutes": 10}, "label", false, true])
    );
}

#[test]
fn what_cannot_be_ordered_is_refused() {
    let sandbox = Sandbox::new();
    sandbox.write("m.bommm", SHOP).fails("bom order m.bommm", 1, &["--currency EUR --rate USD="]);
    sandbox.fails("bom order m.bommm --without c", 1, &["no supplier `c`"]);
    sandbox.fails("bom order m.bommm --without b --strict", 1, &["order-unsourced"]);
    sandbox.edit("m.bommm", "400", "1001").fails(
        "bom order m.bommm --without b",
        1,
        &["1001 mm, longer than every bar"],
    );
}

#[test]
fn stock_is_never_taken_for_more_than_it_is() {
    let (sandbox, flags) = (Sandbox::new(), "--without b --stock stock.csv");
    let with_stock = |text: &str| sandbox.write("m.bommm", SHOP).write("stock.csv", text);
    assert_eq!(
        packs(with_stock("Name,Qty,Length (mm)\nrod,3,100\nrod,1,450\n"), flags),
        "bar=1 resistor=22 tub=2 12.2"
    );
    assert_eq!(sandbox.json(&format!("bom order m.bommm {flags}"))["stocked"][0]["amount"], 400);
    assert_eq!(packs(with_stock("Name,Qty,On hand\nresistor,22,2\n"), flags), "bar=2 resistor=20 tub=2 16");
    assert_eq!(packs(with_stock("Name,Qty\nresistor,0\n"), flags), "bar=2 resistor=22 tub=2 16.2");
    with_stock("Name,Qty\nglue,40\n").fails(&format!("bom order m.bommm {flags}"), 1, &["`40 g`"]);
    assert!(
        with_stock("Name,Qty\nrod,3\n").run(&format!("bom order m.bommm {flags}")).err.contains("taken as 3 pieces")
    );
}

#[test]
fn doubtful_terms_are_shown_and_batches_are_whole() {
    let sandbox = Sandbox::new();
    sandbox.write("m.bommm", SHOP).fails("bom order m.bommm --rate USD=1 --rate usd=2", 1, &["two rates"]);
    assert!(
        sandbox
            .edit("m.bommm", "min-order", "minimum-order")
            .run("bom order m.bommm --without b")
            .err
            .contains("`min-order`?")
    );
    sandbox.write("m.bommm", "top = 5 * clip  procurable plate [diy] [count=4] [minutes=60] procures clip");
    assert_eq!(sandbox.json("bom order m.bommm")["make"][0]["sums"], json!({"minutes": 120}));
}

const RATES: &str = r#"top = resin [quantity=250] [unit="g"], 2 * belt [quantity=1200]  feature belt [unit="mm"] is empty
    supplier s [currency="EUR"] supplies resin [price=20] [per="kg"], belt [price=2] [per="m"]"#;

#[test]
fn any_amount_is_bought_at_its_rate() {
    let sandbox = Sandbox::new();
    sandbox.write("m.bommm", RATES).write("stock.csv", "Name,Qty\nresin,50 g\nbelt,1.5 m\n");
    assert_eq!(packs(&sandbox, "--strict"), "belt-per-m=2.4 resin-per-kg=0.25 9.8");
    assert_eq!(packs(&sandbox, "--stock stock.csv"), "belt-per-m=1.2 resin-per-kg=0.2 6.4");
    let order = sandbox.json("bom order m.bommm");
    let resin = &order["orders"][0]["lines"][1];
    assert_eq!(
        json!([resin["per"], resin["needed"], resin["left_over"], resin["unit"], order["cuts"], order["optimal"]]),
        json!([{"amount": 1, "unit": "kg"}, 250, 0, "g", [], true])
    );
    for format in ["text", "csv", "md"] {
        assert!(sandbox.ok(&format!("bom order m.bommm --format {format}")).contains("0.25 kg at 20.00 per kg"));
    }
    sandbox.edit("m.bommm", r#"[per="kg"]"#, r#"[per="100 g"] [min=3.5]"#);
    assert_eq!(packs(&sandbox, ""), "belt-per-m=2.4 resin-per-100g=3.5 74.8");
    sandbox.write("m.bommm", RATES).edit("m.bommm", " supplies", " [shipping=5] [free-shipping-from=11] supplies");
    assert_eq!(sandbox.json("bom order m.bommm")["total"], 11);
}

#[test]
fn a_rate_survives_use_saving_show_and_diff() {
    let sandbox = Sandbox::new();
    sandbox.write("rates.bommm", RATES).ok("bom export rates.bommm -o g.json");
    assert!(sandbox.read("g.json").contains(r#""format_version": "1.1.0""#));
    sandbox.write("m.bommm", r#"use "g.json" as g  feature kit from g"#);
    assert_eq!(packs(&sandbox, "--strict"), "g:belt-per-m=2.4 g:resin-per-kg=0.25 9.8");
    assert_eq!(sandbox.json("bom show g.json resin")["offers"][0]["per"], json!({"amount": 1, "unit": "kg"}));
    let tub = r#"top = resin [quantity=250] [unit="g"]  procurable r [unit="kg"] procures resin  supplier s supplies r [price=20]"#;
    sandbox.write("old.bommm", tub).write("m.bommm", tub.replace(r#"[unit="kg"]"#, r#"[per="kg"]"#));
    assert_eq!(packs(&sandbox, "--strict"), "r=0.25 5");
    assert!(sandbox.ok("bom diff m.bommm --from-source old.bommm --format json").contains(r#""per""#));
    assert!(sandbox.ok("bom export old.bommm --format json").contains(r#""format_version": "1.0.0""#));
}

#[test]
fn a_short_offer_needs_no_procurable() {
    let sandbox = Sandbox::new();
    let text = r#"top = 5 * stepper, 60 * screw, 3 * rail [quantity=500] [unit="mm"]
        supplier s supplies stepper [price=9.50], stepper [price=8] [min=5], screw [count=50] [price=2], screw [price=0.1]
          , rail [quantity=1] [unit="m"] [kerf-mm=3] [price=6], rail [quantity=100] [unit="cm"] [kerf-mm=3] [price=5] [min=3]"#;
    sandbox.write("m.bommm", text);
    assert_eq!(packs(&sandbox, "--strict"), "rail-1m=3 screw=10 screw-x50=1 stepper=5 58");
    sandbox.edit("m.bommm", "screw [count", "scerw [count").fails("bom check m.bommm", 1, &["did you mean `screw`?"]);
    for (offer, problem) in [
        (r#"screw [per="m"]"#, "counted in pieces"),
        ("screw [per=100]", "without a unit"),
        ("screw [min=0.5]", "whole number"),
        (r#"rail [per="m"] [count=2]"#, "both `per` and a pack"),
        (r#"screw [per="dozen"]"#, "has no effect"),
        (r#"rail [unit="m"] [kerf-mm="thin"]"#, "has no effect"),
    ] {
        sandbox.write("m.bommm", format!("{text}, {offer} [price=1]")).fails(
            "bom order m.bommm --strict",
            1,
            &[problem],
        );
    }
}

#[test]
fn a_short_offer_reaches_into_other_sources() {
    let sandbox = Sandbox::new();
    sandbox.write("a.bommm", "frame = 60 * screw, nut  supplier s supplies screw [count=50] [price=9], nut [price=9]");
    let text =
        r#"use "a.bommm" as a  feature top from a  supplier t supplies a:screw [price=0.1], a:nut [count=4] [price=1]"#;
    assert_eq!(packs(sandbox.write("m.bommm", text), "--strict"), "a:nut-x4=1 a:screw=60 7");
}

#[test]
fn a_procurable_keeps_its_name_and_a_per_that_does_not_fit_it() {
    let sandbox = Sandbox::new();
    let text = r#"top = 60 * screw  procurable screw [count=50] [per="box"] procures screw
        supplier s supplies screw [price=2] [per="order"]"#;
    assert_eq!(packs(sandbox.write("m.bommm", text), "--strict"), "screw=2 4");
    for word in ["box", "order"] {
        assert_eq!(packs(sandbox.write("m.bommm", text.replace(word, "kg")), ""), "screw=2 4");
        sandbox.fails("bom order m.bommm --strict", 1, &["`per` of `screw` has no effect"]);
    }
}

#[test]
fn what_one_has_is_stock() {
    let sandbox = Sandbox::new();
    let have = "extend feature resistor [have-count=2]  extend feature rod [have-amount=250]
        extend feature glue [have-amount=50]  extend feature clip [have-count=1]";
    sandbox.write("m.bommm", format!("{SHOP} {have}")).write("stock.csv", "Name,Qty\nresistor,5\n");
    assert_eq!(packs(&sandbox, "--without b"), "bar=1 resistor=20 tub=1 9");
    assert_eq!(packs(&sandbox, "--without b --qty 2 --stock stock.csv"), "bar=3 resistor=36 tub=3 24.6");
    let order = sandbox.json("bom order m.bommm --without b");
    let stocked = order["stocked"].as_array().unwrap().iter().map(|task| json!([task["id"], task["amount"]]));
    assert_eq!(
        json!(stocked.collect::<Vec<_>>()),
        json!([["clip", null], ["glue", 50], ["resistor", null], ["rod", 250]])
    );
    assert_eq!(order["make"][0]["sums"], json!({"minutes": 5}));
    sandbox.write("m.bommm", format!("{SHOP} extend feature board [have-count=1]"));
    assert_eq!(packs(&sandbox, "--without b"), "bar=2 resistor=11 tub=2 15.1");
    for slip in [r#"[have-count="some"]"#, "[have-count=-1]", "[have-amount=1]"] {
        sandbox.write("m.bommm", format!("{SHOP} extend feature board {slip}"));
        assert!(sandbox.run("bom order m.bommm --without b").err.contains("order-unusable-stock"), "{slip}");
    }
}

#[test]
fn an_amount_on_hand_keeps_its_unit_through_use() {
    let sandbox = Sandbox::new();
    let text = r#"frame = wire [quantity=3] [unit="m"]  feature wire [have-amount=2] is empty
        supplier s supplies wire [per="m"] [price=1]"#;
    sandbox
        .write("a.bommm", text)
        .write("m.bommm", r#"use "a.bommm" as a  top = a:frame, a:wire [quantity=500] [unit="mm"]"#);
    assert_eq!(packs(&sandbox, "--strict"), "a:wire-per-m=1.5 1.5");
}

fn total(sandbox: &Sandbox, text: &str, flags: &str) -> String {
    let order = sandbox.write("m.bommm", text).json(&format!("bom order m.bommm {flags}"));
    format!("{} {}", order["total"], order["currency"].as_str().unwrap_or_default()).trim().into()
}

#[test]
fn one_part_on_two_boards_has_its_minimum_bought_once() {
    let sandbox = Sandbox::new();
    let text = r#"top = 3 * r1, 4 * r2  feature r1 [mpn="EX-10K"] is empty  feature r2 [mpn=" ex-10k"] is empty
        supplier s supplies r1 [price=0.01] [min=100]"#;
    assert_eq!(packs(sandbox.write("m.bommm", text), "--strict"), "r1=100 1");
    assert_eq!(sandbox.json("bom order m.bommm")["orders"][0]["lines"][0]["needed"], 7);
    sandbox.edit("m.bommm", r#"10K"]"#, r#"10K"] [value="10k"]"#).edit(
        "m.bommm",
        r#"-10k"]"#,
        r#"-10k"] [value="1k"]"#,
    );
    assert_eq!(sandbox.json("bom order m.bommm")["unsourced"][0]["id"], "r2");
}

#[test]
fn suppliers_of_one_name_send_one_parcel() {
    let sandbox = Sandbox::new();
    let shops = |second: &str| {
        format!(
            "top = a, b  supplier Boltshop [shipping=5] supplies a [price=1]  supplier {second} supplies b [price=1]"
        )
    };
    assert_eq!(total(&sandbox, &shops("BOLTSHOP [shipping=5]"), "--strict"), "7");
    assert_eq!(total(&sandbox, &shops("boltshop [shipping=4]"), ""), "11");
    sandbox.write("m.bommm", shops("Boltshp")).fails("bom order m.bommm --strict", 1, &["order-near-suppliers"]);
}

#[test]
fn no_currency_is_dropped_or_guessed_in_silence() {
    let sandbox = Sandbox::new();
    let with = |terms: &str| {
        format!(
            r#"top = a, b  supplier e [currency="EUR"] supplies a [price=10]  supplier x {terms} supplies b [price=1000]"#
        )
    };
    assert_eq!(total(&sandbox, &with(r#"[currency="KRW"] [rate=0.001]"#), "--strict"), "11 EUR");
    assert_eq!(total(&sandbox, &with(r#"[currency="KRW"] [rate=0.001]"#), "--rate KRW=0.002"), "12 EUR");
    assert_eq!(total(&sandbox, &with(r#"[currency="KRW"] [rate=0.001]"#), "--currency KRW"), "11000 KRW");
    assert!(!sandbox.ok("bom order m.bommm --currency KRW").contains("11000.00"));
    assert_eq!(total(&sandbox, &with(r#"[currency="kr"]"#), "--rate NOK=0.1 --strict"), "110 EUR");
    assert_eq!(total(&sandbox, &with(r#"[currency="¥"]"#), "--rate JPY=0.01 --strict"), "20 EUR");
    for (terms, code) in [
        (r#"[currency="KRW"]"#, "order-no-rate"),
        (r#"[currency="kr"]"#, "order-which-currency"),
        ("", "order-assumed-currency"),
    ] {
        sandbox.write("m.bommm", with(terms)).fails("bom order m.bommm --strict", 1, &[code]);
    }
}

#[test]
fn a_price_break_is_never_declined_for_free_shipping() {
    let text =
        "top = 10 * a  supplier s [shipping=30] [free-shipping-from=100] supplies a [price=10], a [price=8] [min=10]";
    assert_eq!(packs(Sandbox::new().write("m.bommm", text), "--strict"), "a=13 104");
}

#[test]
fn multiples_supplies_and_lead_times_are_kept_to() {
    let sandbox = Sandbox::new();
    let text = "top = 120 * chip
        supplier slow supplies chip [price=1] [multiple=50] [available=120] [lead-days=21]
        supplier fast supplies chip [price=2] [available=90] [lead-days=2]";
    assert_eq!(packs(sandbox.write("m.bommm", text), "--strict"), "chip=100 chip=20 140");
    assert!(sandbox.ok("bom order m.bommm").contains("The longest lead time is 21 days."));
    let order = sandbox.json("bom order m.bommm --within 7");
    assert_eq!(json!([order["total"], order["unsourced"][0]["count"], order["lead_days"]]), json!([180, 30, 2]));
    sandbox.fails("bom order m.bommm --within 1 --strict", 1, &["not to be had in time"]);
    sandbox.fails("bom order m.bommm --qty 2 --strict", 1, &["the shops have too few"]);
    sandbox.edit("m.bommm", "multiple=50", "multiple=0").fails("bom order m.bommm --strict", 1, &["has no effect"]);
}

const BOARD: &str = r#"top = 2 * r, 3 * led, plug, lid
    feature r [name="10k, 1%"] [manufacturer="Exohm"] [mpn="EX-10K"] [designators="R1,R2"] is empty
    feature led [mpn="EX-L5"] [designators="D1"] is empty
    feature plug [supplier="Farnell"] [sku="123456"] is empty
    feature lid [name="=Lid"] is empty
    supplier DigiKey supplies r [price=0.1] [sku="EX10K-ND"] [url="https://example.org/r"]
    supplier Mouser supplies led [price=0.2] [sku="9-EXL5"]
    supplier corner supplies lid [count=5] [price=4]"#;

#[test]
fn a_line_says_what_to_ask_for() {
    let sandbox = Sandbox::new();
    let order = sandbox.write("m.bommm", BOARD).json("bom order m.bommm");
    let parcel = order["orders"].as_array().unwrap().iter().find(|parcel| parcel["supplier"] == "DigiKey").unwrap();
    assert_eq!(
        ["name", "manufacturer", "mpn", "sku", "url"].map(|key| parcel["lines"][0][key].as_str().unwrap()),
        ["10k, 1%", "Exohm", "EX-10K", "EX10K-ND", "https://example.org/r"]
    );
    assert_eq!(json!([order["unpriced"][0]["supplier"], order["complete"]]), json!(["Farnell", false]));
    for format in ["text", "csv", "md"] {
        let shown = sandbox.ok(&format!("bom order m.bommm --format {format}"));
        assert!(["Exohm", "EX-10K", "123456", "unpriced"].iter().all(|word| shown.contains(word)), "{shown}");
    }
}

#[test]
fn each_shop_gets_a_cart_in_its_own_form() {
    let sandbox = Sandbox::new();
    let ran = sandbox.write("m.bommm", BOARD).write("carts/old.csv", "").run("bom order m.bommm --carts carts");
    assert!(ran.err.contains("no cart of this order: `old.csv`"), "{}", ran.err);
    assert_eq!(
        ["DigiKey", "Mouser", "Farnell", "corner"].map(|shop| sandbox.read(&format!("carts/{shop}.csv"))),
        ["2,EX10K-ND,R1 R2\n", "9-EXL5|3|D1\n", "123456,1\n", "SKU,Quantity,MPN,Name\n,1,,'=Lid\n"]
    );
}

#[test]
fn a_cart_never_replaces_an_input() {
    let (sandbox, sheet) = (Sandbox::new(), "Name,Qty,Supplier,Price\nlid,1,corner,4\n");
    assert_ne!(sandbox.write("corner.csv", sheet).run("bom order corner.csv --carts .").status, Some(0));
    assert_eq!(sandbox.read("corner.csv"), sheet);
}

#[test]
fn a_dear_assembly_is_bought_with_a_hint_that_works() {
    let sandbox = Sandbox::new();
    let text = "top = arm, lid  arm = joint, 2 * pin  joint = 3 * pin  lid = pin, label
        supplier s supplies pin [price=1], joint [price=9], arm [price=10], lid [price=50]";
    let order = sandbox.write("m.bommm", text).json("bom order m.bommm");
    assert_eq!(
        json!([order["total"], order["optimal"], order["saving_by_making"]]),
        json!([60, false, {"make": ["arm", "joint"], "amount": 5}])
    );
    assert!(sandbox.ok("bom order m.bommm").contains("would cost 5.00 less: --make arm --make joint"));
    assert_eq!(packs(&sandbox, "--make arm --make joint"), "lid=1 pin=5 55");
    let order = sandbox.json("bom order m.bommm --cheapest");
    assert_eq!(json!([order["total"], order["optimal"], order["made"]]), json!([55, true, ["arm", "joint"]]));
}

#[test]
fn cheapest_leaves_words_defaults_and_rules_their_say() {
    let sandbox = Sandbox::new();
    let text = r#"top = drive, frame  feature drive is belt | chain | gear | rope
        feature frame is steel {default} | wood  constraint steel excludes belt
        supplier s supplies belt [price=1], chain [price=4], gear [price=6], steel [price=20], wood [price=2]"#;
    let decided = |flags: &str| {
        let order = sandbox.json(&format!("bom order m.bommm --cheapest --strict {flags}"));
        json!([order["total"], order["with"]])
    };
    sandbox.write("m.bommm", text).fails("bom order m.bommm", 1, &["is open"]);
    assert_eq!(decided(""), json!([24, ["chain"]]));
    assert_eq!(decided("--with wood"), json!([3, ["belt"]]));
    assert_eq!(decided("--with gear"), json!([26, []]));
    sandbox.fails("bom order m.bommm --cheapest --with belt,steel", 1, &["excludes"]);
    for format in ["text", "csv", "md"] {
        let shown = sandbox.ok(&format!("bom order m.bommm --cheapest --format {format}"));
        assert!(shown.contains("--with chain") && shown.contains("frame"), "{shown}");
    }
}

#[test]
fn many_choices_move_together_to_a_shop_that_no_one_of_them_pays_for() {
    let sandbox = Sandbox::new();
    let each = |form: &str, separator| {
        (0..30).map(|at| form.replace('#', &at.to_string())).collect::<Vec<_>>().join(separator)
    };
    let text = format!(
        "top = base, {}  {}  supplier near supplies base [price=1], {}  supplier far [shipping=20] supplies {}
        supplier remote [shipping=90] supplies {}",
        each("c#", ", "),
        each("feature c# is n# | f# | r#", "\n"),
        each("n# [price=5]", ", "),
        each("f# [price=4]", ", "),
        each("r# [price=3]", ", "),
    );
    let order = sandbox.write("m.bommm", text).json("bom order m.bommm --cheapest");
    assert_eq!(json!([order["total"], order["with"][29]]), json!([141, "f29"]));
}

#[test]
fn a_cutting_plan_has_the_sizes_and_names_of_the_entries() {
    let sandbox = Sandbox::new();
    let text = r#"top = 2 * tube [quantity=400] [name="X rail"], tube [quantity=150]
        feature tube is steel | brass  feature steel [unit="mm"] is empty  feature brass [unit="mm"] is empty
        supplier s supplies steel [quantity=1] [unit="m"] [price=5], brass [quantity=300] [unit="mm"] [price=1]"#;
    let shown = sandbox.write("m.bommm", text).ok("bom order m.bommm --with steel");
    assert!(shown.contains("2 × 400 mm steel (X rail), 1 × 150 mm steel"), "{shown}");
    assert_eq!(sandbox.json("bom order m.bommm --cheapest")["with"], json!(["steel"]));
}

#[test]
fn a_rate_of_something_made_adds_up_by_its_amount() {
    let text =
        r#"top = 2 * seal [quantity=250] [unit="mm"]  feature seal [diy] [resin-g-per-m=40] [minutes=3] is empty"#;
    let order = Sandbox::new().write("m.bommm", text).json("bom order m.bommm");
    assert_eq!(order["make"][0]["sums"], json!({"minutes": 6, "resin-g": 20}));
}

#[test]
fn kits_are_bought_where_they_save_and_survive_a_saved_graph() {
    let sandbox = Sandbox::new();
    sandbox.write(
        "m.bommm",
        r#"m = 10 * bolt, 8 * nut, 4 * rail [quantity=450]  feature rail [unit="mm"] is empty
        procurable set procures 4 * bolt, nut [count=4], rail [quantity=1] [unit="m"]
        supplier s supplies set [price=3], bolt [price=0.6], nut [price=0.3], rail [quantity=1] [unit="m"] [price=2]"#,
    );
    sandbox.ok("bom export m.bommm -o m.json");
    for source in ["m.bommm", "m.json"] {
        assert_eq!(sandbox.json(&format!("bom order {source} --strict"))["total"].to_string(), "7.2");
    }
    sandbox.edit("m.bommm", "4 * bolt,", "4 * bolt [price=1],");
    sandbox.fails("bom order m.bommm --strict", 1, &["no effect in a kit"]);
}

#[test]
fn an_offer_that_hides_the_alternatives_prices_gets_a_warning() {
    let sandbox = Sandbox::new();
    let machine = "cart = 4 * wheel  wheel = small {default} | big  supplier shop supplies wheel [price=5]";
    sandbox.write("m.bommm", machine).ok("bom order m.bommm --strict");
    sandbox.write("m.bommm", format!("{machine}, big [price=9]"));
    for command in ["order", "cost"] {
        let line = format!("bom {command} m.bommm --with big --strict");
        sandbox.fails(&line, 1, &["order-doubtful-offer", "`wheel` is bought at its own price"]);
    }
    assert_eq!(packs(&sandbox, "--with big --make wheel --strict"), "big=4 36");
}

#[test]
fn shipping_that_is_avoided_or_paid_twice_gets_a_warning() {
    let sandbox = Sandbox::new();
    sandbox.write("n.csv", "Name,Qty,Price\nWheel,4,$5\n");
    sandbox.write(
        "m.bommm",
        r#"use "n.csv" as p  feature top from p  supplier acme [currency="USD"] [shipping=7] from "n.csv""#,
    );
    sandbox.fails("bom order m.bommm --strict", 1, &["`any supplier` charges no shipping", "`acme`"]);
    assert_eq!(sandbox.json("bom order m.bommm --strict --without 'any supplier'")["total"], 27);

    sandbox.write("part.bommm", "axle = rod  supplier acme [shipping=5] supplies rod [price=1]");
    sandbox.write(
        "m.bommm",
        r#"use "part.bommm" as p  top = axle, horn  feature axle from p  supplier acme [shipping=7] supplies horn [price=1]"#,
    );
    sandbox.fails("bom order m.bommm --strict", 1, &["order-near-suppliers", "each charges its shipping"]);
}
