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
