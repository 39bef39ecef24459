//! Which items are one part, and how price lists and stock find them.

use serde_json::{Value, json};

use crate::sandbox::Sandbox;

/// The merged parts list, as `id=count` words.
fn merged(sandbox: &Sandbox, source: &str) -> String {
    sandbox.counts(&format!("{source} --merge"))
}

/// The offers for an item, each as supplier, price and currency.
fn offers(sandbox: &Sandbox, arguments: &str) -> Value {
    let shown = sandbox.json(&format!("bom show {arguments}"));
    let offers = shown["offers"].as_array().unwrap().iter();
    offers.map(|offer| json!([offer["supplier"], offer["price"], offer["currency"]])).collect()
}

fn two_boards() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox
        .write("a.csv", "Designator,Value,Footprint,MPN\n\"R1,R2\",10k,0603,EX-R10K\nC1,1u,0603,EX-C1U\n")
        .write("b.csv", "Designator,Value,Footprint,MPN\nR9,10K,0603,ex-r10k\n")
        .write("m.bommm", "use \"a.csv\" as a  use \"b.csv\" as b  m = p, 3 * q  feature p from a  feature q from b\n");
    sandbox
}

#[test]
fn a_definition_by_two_routes_is_one_part_also_when_saved() {
    let sandbox = Sandbox::new();
    sandbox
        .write("hw.bommm", "feature screw is empty")
        .write("x/x.bommm", r#"include "../hw.bommm"  x = 3 * screw, shim"#)
        .write("y.bommm", r#"include "hw.bommm"  y = 4 * screw, shim"#)
        .write("m.bommm", r#"include "hw.bommm"  use "x/x.bommm" as x  use "y.bommm" as y  m = x:x, y:y, screw"#);
    assert_eq!(merged(&sandbox, "m.bommm"), "screw=8 x:shim=1 y:shim=1");
    sandbox.ok("bom export m.bommm -o m.json");
    assert_eq!(merged(&sandbox, "m.json"), "screw=8 x:shim=1 y:shim=1");
    assert_eq!(sandbox.ok("bom export m.json --format json"), sandbox.read("m.json"));
    assert_eq!(sandbox.json("bom export m.bommm x:x")["format_version"], "1.0.0");

    sandbox.edit("m.bommm", "m =", r#"extend feature y:screw [finish="black"]  m ="#);
    assert_eq!(merged(&sandbox, "m.bommm"), "screw=4 x:shim=1 y:screw=4 y:shim=1");
}

#[test]
fn a_standard_part_is_one_under_any_name_unless_it_differs() {
    let sandbox = Sandbox::new();
    sandbox.write(
        "m.bommm",
        r#"use "examples/standard-parts" as std  m = a, 2 * b, 4 * c, 8 * d
        feature a [spare-count=2] from std "ISO 4762" [key="M3"] [l=10]
        feature b from std "ISO 4762" [l=10.0] [key="M3"]
        feature c from std "ISO 4762" [key="M3"] [l=20]
        feature d [grade="12.9"] from std "ISO 4762" [key="M3"] [l=10]"#,
    );
    sandbox.ok("bom export m.bommm -o m.json");
    for source in ["m.bommm", "m.json"] {
        assert_eq!(merged(&sandbox, source), "a=3 c=4 d=8");
    }
}

#[test]
fn the_number_of_an_offer_joins_and_amounts_convert() {
    let sandbox = Sandbox::new();
    sandbox.write(
        "m.bommm",
        r#"m = a [quantity=2] [unit="m"], b [quantity=50] [unit="cm"]
        supplier s supplies a [price=1] [per="m"] [sku="W-1"], b [price=1] [per="m"] [sku="w-1"]"#,
    );
    let lines = &sandbox.json("bom list m.bommm --merge")["lines"];
    assert_eq!((&lines[0]["amount"], &lines[0]["merged"], &lines[1]), (&json!(2.5), &json!(["a", "b"]), &Value::Null));
}

#[test]
fn a_list_keeps_its_ids_and_says_that_parts_repeat() {
    let sandbox = two_boards();
    assert_eq!(sandbox.counts("m.bommm"), "a:EX-C1U=1 a:EX-R10K=2 b:ex-r10k=3");
    assert!(sandbox.run("bom list m.bommm --strict").err.contains("are one part; `--merge`"));
    assert_eq!(merged(&sandbox, "m.bommm"), "a:EX-C1U=1 a:EX-R10K=5");
    sandbox.edit("b.csv", "10K,", "1k,").fails("bom list m.bommm --merge --strict", 1, &["b.csv:2", "`10k` and `1k`"]);
}

#[test]
fn columns_are_chosen_and_renamed() {
    let sandbox = two_boards();
    let list = "bom list m.bommm --merge --columns designators=Refs,count";
    assert_eq!(sandbox.ok(&format!("{list} --format csv")), "Refs,count\nC1,1\n\"R1, R2, R9\",5\n");
    assert_eq!(sandbox.json(list)["lines"][0], json!({"Refs": "C1", "count": 1}));
    sandbox.fails("bom list m.bommm --columns footprnt", 1, &["did you mean `footprint`?"]);
    sandbox.fails("bom list m.bommm --columns id=A,name=A", 2, &["two columns"]);
}

#[test]
fn a_number_stands_for_every_item_of_its_part() {
    let sandbox = two_boards();
    let in_machine = |item: &str| {
        let usages = sandbox.json(&format!("bom where-used m.bommm {item}"));
        usages["used_in"].as_array().unwrap().iter().find(|usage| usage["id"] == "m").unwrap()["count"].clone()
    };
    assert_eq!((in_machine("EX-R10K"), in_machine("a:EX-R10K")), (json!(5), json!(2)));
    assert_eq!(sandbox.json("bom show m.bommm ex-r10k")["used_in"].as_array().unwrap().len(), 2);
}

#[test]
fn an_extract_keeps_the_offers_for_its_parts() {
    let sandbox = two_boards();
    sandbox.edit("m.bommm", "m =", r#"supplier s supplies a:"EX-R10K" [price=2]  m ="#);
    sandbox.ok("bom export m.bommm q -o q.json");
    assert_eq!(offers(&sandbox, "q.json b:ex-r10k"), json!([["s", 2, null]]));
}

#[test]
fn stock_never_matches_what_contradicts_it() {
    let sandbox = Sandbox::new();
    let cases = [
        ("Value,Qty,Price\n1M,5,1", "Value,Qty\n1m,5", 5),
        ("Value,Qty,Price\n10k,5,1", "Value,Qty\n10K,5", 0),
        ("Name,Qty,Price\nCâble 10 µF,5,1", "Name,Qty\nCa\u{302}ble １０ μF,5", 0),
        ("Name,Footprint,Qty,Price\nBC547,SOT-23,5,1", "Name,Footprint,Qty\nBC547,TO-92,5", 5),
        ("Name,Footprint,Qty,Price\nBC547,Package_SMD:SOT-23,5,1", "Name,Footprint,Qty\nBC547,SOT23,5", 0),
        ("Name,Size,Qty,Price\nNut,M3,5,1", "Name,Size,Qty\nNut,M4,5", 5),
        ("Name,MPN,Qty,Price\nDiode,EX-1,5,1", "Name,Part number,Qty\nDiode,EX-2,5", 5),
        ("Name,MPN,Qty,Price\nDiode,EX-1,5,1", "Name,Part number,Qty\nRectifier,ex-1,5", 0),
        ("Value,MPN,Qty,Price\n10k,EX-1,5,1", "Value,MPN,Qty\n1k,EX-1,5", 5),
        ("Value,Footprint,Qty,Price\n10k,0603,2,1\n10k,0805,3,1", "Value,Qty\n10k,5", 5),
        ("Value,Footprint,Qty,Price\n10k,0603,2,1\n10k,0805,3,1", "Value,Footprint,Qty\n10k,R_0805,5", 2),
    ];
    for (parts, stock, total) in cases {
        sandbox.write("parts.csv", parts).write("stock.csv", stock);
        let order = "bom order parts.csv --stock stock.csv";
        assert_eq!(sandbox.json(order)["total"], total, "{stock}");
        assert_eq!(sandbox.run(order).err.contains("stock.csv:2"), total == 5, "{stock}");
    }
}

#[test]
fn a_price_list_serves_every_item_of_a_part_and_counts_the_other_rows() {
    let sandbox = two_boards();
    sandbox.write("volt.csv", "MPN,1+,10+\nEX-R10K,3,2\nEX-X1,1,1\nEX-X2,1,1\n");
    assert_eq!(offers(&sandbox, "m.bommm b:ex-r10k --prices volt.csv"), json!([["volt", 3, null], ["volt", 2, null]]));
    assert!(sandbox.run("bom show m.bommm --prices volt.csv").err.contains("2 of 3 rows match no part"));
    sandbox.fails("bom list m.bommm --prices volt.csv -o volt.csv", 2, &["is being read"]);
    sandbox.fails("bom list m.bommm --prices m.bommm", 1, &["not a spreadsheet"]);
}

#[test]
fn a_price_list_prices_a_database() {
    let sandbox = Sandbox::new();
    sandbox.write("p.csv", "MPN,Price\nQZ-8300,$310\n");
    assert_eq!(offers(&sandbox, "examples/storage-server QZ-8300 --prices p.csv"), json!([["p", 310, "USD"]]));
}

#[test]
fn a_row_that_nearly_matches_is_a_located_warning() {
    let sandbox = Sandbox::new();
    sandbox.write("b.csv", "Value,Footprint,MPN,Qty\n10k,0603,EX-1,1\n10k,0805,EX-2,1\n");
    let cases = [
        ("Value,Price\n10k,1", "could be for `EX-1` or `EX-2`"),
        ("Value,MPN,Price\n1k,EX-1,1", "differ in value"),
        ("MPN,Pack size,Price\nEX-1,5 m,1", "counted in pieces"),
    ];
    for (list, problem) in cases {
        sandbox.write("p.csv", list).fails("bom order b.csv --prices p.csv --strict", 1, &["p.csv:2", problem]);
        assert!(sandbox.run("bom export b.csv --prices p.csv --format json").err.contains(problem), "{list}");
    }
}

#[test]
fn a_supplier_owns_its_list_and_no_currency_is_dropped() {
    let sandbox = Sandbox::new();
    sandbox.write("m.bommm", r#"m = fan, belt  supplier volt [currency="JPY"] [shipping=5] from "p.csv""#);
    let cases = [
        ("Name,Price,Link\nfan,2,https://volt.example.org/1", json!([["volt", 2, "JPY"]])),
        ("Name,Price,Supplier\nfan,¥2,Volt Ltd", json!([["volt", 2, "JPY"]])),
        ("Name,Price,Supplier\nfan,2,VOLT\nfan,3,Amp", json!([["volt", 2, "JPY"], ["Amp", 3, null]])),
        ("Name,Price\nfan,2 EUR\nbelt,3 JPY", json!([["volt-EUR", 2, "EUR"]])),
    ];
    for (list, expected) in cases {
        assert_eq!(offers(sandbox.write("p.csv", list), "m.bommm fan"), expected, "{list}");
    }
    sandbox.fails("bom check m.bommm --strict", 1, &["price-other-currency", "p.csv:2"]);
}

#[test]
fn a_list_is_found_beside_its_file_and_at_a_revision() {
    let sandbox = Sandbox::new();
    sandbox
        .write("sub/p.csv", "Name,List,Net\nfan,9,2\n")
        .write("sub/s.bommm", r#"s = fan, belt  supplier v from "p.csv" [column-price="Net"] supplies belt [price=1]"#)
        .write("m.bommm", r#"use "sub/s.bommm" as s  m = 2 * s:s"#);
    for command in ["git init -q", "git add m.bommm sub", "git commit -qm first"] {
        sandbox.ok(command);
    }
    sandbox.edit("sub/p.csv", ",2", ",4");
    assert_eq!(sandbox.json("bom order m.bommm")["total"], 10);
    assert_eq!(sandbox.json("bom order m.bommm --rev HEAD")["total"], 6);
}

#[test]
fn a_faulty_statement_says_what_is_wrong() {
    let sandbox = Sandbox::new();
    sandbox.write("p.csv", "Name,Price\nfan,2\n");
    let cases = [
        ("supplier v from p", "in quotes"),
        (r#"supplier v from "q.csv""#, "did you mean `p.csv`?"),
        (r#"supplier v from "p.csv" [shipping=4]"#, "go before `from`"),
        (r#"supplier v supplies fan [price=1] [lead-days="3 weeks"]"#, "write a number"),
        ("supplier v supplies fan [price=1] [lead_days=3]", "did you mean `lead-days`?"),
    ];
    for (statement, help) in cases {
        sandbox.write("m.bommm", format!("m = fan\n{statement}"));
        sandbox.fails("bom check m.bommm --strict", 1, &["m.bommm:2", help]);
    }
    sandbox.write("m.bommm", "supplier  v[rate=2]\nfrom\"p.csv\"[decimal=\"point\"]").ok("bommm fmt m.bommm");
    assert_eq!(sandbox.read("m.bommm"), "supplier v [rate=2] from \"p.csv\" [decimal=\"point\"]\n");
}

#[test]
fn import_writes_each_price_once() {
    let sandbox = Sandbox::new();
    sandbox.write("b.csv", "Name,Qty,Unit price,Pack size\nNut,20,3,10\nFan,2,4,\n").ok("bom import b.csv -o m.bommm");
    assert_eq!(sandbox.read("m.bommm").matches("price=").count(), 2, "{}", sandbox.read("m.bommm"));
    assert_eq!(sandbox.json("bom order m.bommm")["total"], sandbox.json("bom order b.csv")["total"]);
    sandbox.fails("bom list m.bommm --sum price", 1, &["`bom order`"]);
}

#[test]
fn a_link_to_one_shop_does_not_stand_under_another() {
    let sandbox = two_boards();
    let part = "feature m is chip\nfeature chip [url=\"https://www.mouser.com/chip\"] is empty\n";
    for (shop, is_linked) in [("Mouser", true), ("Adafruit", false)] {
        sandbox.write("link.bommm", format!("{part}supplier {shop} supplies chip [price=1]\n"));
        let order = sandbox.run("bom order link.bommm --format json").out;
        assert_eq!(order.contains("mouser.com/chip"), is_linked, "{order}");
    }
}
