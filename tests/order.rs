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
