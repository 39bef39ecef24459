use crate::sandbox::Sandbox;

#[test]
fn guesses_are_shown_and_ambiguity_names_its_flag() {
    let sandbox = Sandbox::new();
    sandbox.write("b.csv", "Name,Qty,Count\nBolt,4,8\n\"Nut, M3\",\"1,234\",2\n");
    sandbox.fails("bom list b.csv", 1, &["`--column quantity=Qty --decimal point` or `--column quantity=Count`"]);
    sandbox.fails("bom list b.csv --column quantity=qty", 1, &["b.csv:3:", "--decimal comma"]);
    sandbox.fails("bom list b.csv --column quantiy=2", 2, &["did you mean `quantity`?"]);
    assert_eq!(sandbox.counts("b.csv --column quantity=2 --decimal point"), "Bolt=4 Nut, M3=1234");
    assert!(
        sandbox.run("bom list b.csv --column quantity=3").err.contains("name = Name, quantity = Count; 0 rows skipped")
    );
    sandbox.write("m.bommm", r#"use "b.csv" as b [column-quantity="Count"]  top = 2 * b:b"#);
    assert_eq!(sandbox.counts("m.bommm"), "b:Bolt=16 b:Nut, M3=4");
}

#[test]
fn import_keeps_totals_and_offers_and_overwrites_nothing() {
    let sandbox = Sandbox::new();
    let header = "Level,Name,Qty,Unit,Factor,Supplier,Price,Pack size\n";
    sandbox.write(
        "b.csv",
        format!("{header}1,Feature,2,,,,,\n2,\"1/4\"\" bolt\",3,,7,Acme,$5,10\n2,Glue,5,g,,,,\n1,is,0.5,,,,,\n"),
    );
    sandbox.ok("bom import b.csv -o m.bommm");
    sandbox.ok("bommm fmt --check m.bommm");
    assert_eq!(sandbox.counts("m.bommm --strict"), "1-4-bolt=6 glue=2 part-is=0.5");
    assert!(
        sandbox.read("m.bommm").contains("supplier acme [currency=\"USD\"] supplies 1-4-bolt [count=10] [price=5]"),
        "{}",
        sandbox.read("m.bommm")
    );
    sandbox.fails("bom import b.csv -o m.bommm", 2, &["--force"]);
    sandbox.fails("bom list b.csv -o b.csv", 2, &["is being read"]);
}

#[test]
fn a_list_that_we_wrote_reads_back() {
    let sandbox = Sandbox::new();
    sandbox.write(
        "m.bommm",
        r#"top = 3 * "=1+1", "007" [quantity=1/3], 2 * rod [quantity=0.35] [unit="m"], 7 * "a|b *c*" [mass=2]"#,
    );
    let lines = |source: &str| {
        sandbox.json(&format!("bom list {source} --qty 3"))["lines"]
            .as_array()
            .unwrap()
            .iter()
            .map(|l| format!("{} {} {}", l["id"], l["count"], l["amount"]))
            .collect::<Vec<_>>()
    };
    for file in ["out.csv", "out.md"] {
        sandbox.ok(&format!("bom list m.bommm --sum mass -o {file}"));
        assert_eq!(lines(file), lines("m.bommm"), "{file}");
    }
}

#[test]
fn an_amount_is_found_in_any_column_and_never_dropped() {
    let sandbox = Sandbox::new();
    sandbox.write("b.csv", "Unit,Id,Count,Amount\nm,wire,2,1.5\n");
    assert_eq!(sandbox.json("bom list b.csv")["lines"][0]["amount"], 1.5);
    sandbox.edit("b.csv", "1.5", "n/a").fails("bom list b.csv", 1, &["its amount is `n/a`"]);
}

#[test]
fn what_people_and_excel_do_to_a_sheet_gives_the_right_total_or_a_word() {
    let sandbox = Sandbox::new();
    for (name, text, counts) in [
        (
            "a.csv",
            "Name;Menge\nA;4\nB;2\nSumme Mechanik;6\nC;3\nElektronik Total;3\nGesamtanzahl;9\nTotal station;1",
            "A=4 B=2 C=3 Total station=1",
        ),
        (
            "b.csv",
            "Parent,Name,Qty\nBike,Wheel,2\nWheel,Spoke,32\nBike,Cart,1\nCart,Wheel,2\nWheel,Spoke,32",
            "Spoke=128",
        ),
        ("c.csv", "Pos;Name;Menge\n1;Rad;2\n1,1;Speiche;32\n1,2;Nabe;1", "Nabe=2 Speiche=64"),
        ("d.csv", "Item,Name,Qty\n1,A,2\n1.9,B,1\n1.1,C,1\n1.10.1,D,3", "B=2 D=6"),
        ("e.csv", "Designator,Value\nC5..C8,a\nR17 to R20,b\nR21/R22,c", "a=4 b=4 c=2"),
        ("f.md", "| Name | Qty |\n|-|-|\n| M3*10*2 | 2<sup>1</sup> |\n| *Nut* | 1 |", "M3*10*2=2 Nut=1"),
    ] {
        assert_eq!(sandbox.write(name, text).counts(name), counts);
    }
    for (text, word) in [
        ("Level,Name,Total Qty\n1,Wheel,2\n2,Spoke,64", "may be for the whole machine"),
        ("Pos;Name;Menge\n1;Rad;2\n01. Jan;Speiche;32", "has become a date"),
        ("Name,Qty\nA,2 optional", "is taken as 2"),
        ("Name,Qty\nA,2 dollops", "taken for its unit"),
        ("Name,Qty\n#REF!,2", "is the error"),
        ("Name,Qty,Unit price\nA,10,20\nB,5,10\nTotal,,30", "total is 30, but the rows cost 250"),
        ("Name,Qty,Price\nA,10,$2-3", "is a range"),
    ] {
        sandbox.write("x.csv", text).fails("bom list x.csv --strict", 1, &[word]);
    }
}

const PRICED: &str = "Part,Qty,Price,Total\nBody:,,,\nShell,2,3.00,6.00\nTrim:,,,\nClip,10,0.10,1.00\nBadge,0,2.00,\n\
    Shipping,,,4.00\nTotal,,,11.00\n";

/// One key of each object in a list, as words.
fn each(list: &serde_json::Value, key: &str) -> String {
    let words = list.as_array().unwrap().iter().map(|entry| entry[key].to_string().replace('"', ""));
    words.collect::<Vec<_>>().join(" ")
}

#[test]
fn inspect_accounts_for_every_column_and_row() {
    let sandbox = Sandbox::new();
    let reading = sandbox.write("b.csv", PRICED.replace("Total\n", "Total,Colour\n")).json("bom inspect b.csv");
    assert_eq!(each(&reading["columns"], "header"), "Part Qty Price Total Colour");
    assert_eq!(each(&reading["columns"], "role"), "name quantity price line-total null");
    assert_eq!(each(&reading["rows"], "row"), "1 2 3 4 5 6 7 8");
    assert_eq!(each(&reading["rows"], "kind"), "header heading part heading part not-fitted charge total");
    assert_eq!(["stated", "ours", "agrees"].map(|key| each(&reading["totals"], key)), ["11", "11", "true"]);
    assert!(sandbox.edit("b.csv", "11.00", "12.00").ok("bom inspect b.csv").contains("DIFFERS"));
}

#[test]
fn inspect_shows_a_sheet_that_is_refused() {
    let sandbox = Sandbox::new();
    sandbox.write("b.csv", "Name,Qty\nShell,2\nClip,TBD\n").fails("bom list b.csv", 1, &["sheet-quantity"]);
    assert_eq!(each(&sandbox.json("bom inspect b.csv")["rows"], "kind"), "header part uncounted");
    assert!(sandbox.run("bom inspect b.csv").err.contains("sheet-quantity"));
    assert_eq!(sandbox.run("bom inspect b.csv --strict").status, Some(1));
}

#[test]
fn a_partial_list_names_what_is_missing() {
    let sandbox = Sandbox::new();
    sandbox.write("b.csv", "Name,Qty\nShell,2\nClip,TBD\n");
    assert_eq!(sandbox.counts("b.csv --partial"), "Shell=2");
    assert_eq!(each(&sandbox.json("bom list b.csv --partial")["uncounted"], "name"), "Clip");
    assert!(sandbox.ok("bom list b.csv --partial").contains("Not counted: Clip"));

    sandbox.write("m.bommm", r#"use "b.csv" as b  top = 3 * b:b"#).fails("bom list m.bommm", 1, &["TBD"]);
    sandbox.edit("m.bommm", "as b", "as b [partial]");
    assert_eq!(sandbox.counts("m.bommm"), "b:Shell=6");
    assert_eq!(each(&sandbox.json("bom list m.bommm")["uncounted"], "name"), "Clip");
}

#[test]
fn a_guessed_encoding_is_named_and_can_be_overridden() {
    let sandbox = Sandbox::new();
    sandbox.write("b.csv", b"Name,Qty\n\xa3\xb9cznik,2\n");
    assert!(sandbox.run("bom list b.csv").err.contains("encoding = windows-1252"));
    assert_eq!(sandbox.counts("b.csv --encoding windows-1250"), "Łącznik=2");
    sandbox.write("m.bommm", r#"use "b.csv" as b [encoding="cp1250"]  top = b:b"#);
    assert_eq!(sandbox.counts("m.bommm"), "b:Łącznik=2");
    sandbox.fails("bom list b.csv --encoding klingon", 2, &["is no encoding"]);
}

#[test]
fn import_makes_assemblies_of_headings() {
    let sandbox = Sandbox::new();
    sandbox.write("b.csv", PRICED).ok("bom import b.csv --sections -o m.bommm");
    assert_eq!(sandbox.counts("m.bommm --strict"), "clip=10 shell=2");
    assert_eq!(sandbox.counts("m.bommm trim"), "clip=10");
}

#[test]
fn import_makes_a_choice_of_models() {
    let sandbox = Sandbox::new();
    sandbox.write("b.csv", "Name,Mini,Maxi\nShelf,2,5\nCastor,,4\n").fails("bom list b.csv", 1, &["quantity=Mini"]);
    sandbox.ok("bom import b.csv --variants -o m.bommm");
    assert_eq!(sandbox.counts("m.bommm --with mini"), "shelf=2");
    assert_eq!(sandbox.counts("m.bommm --with maxi"), "castor=4 shelf=5");
}

#[test]
fn a_flag_without_effect_is_an_error() {
    let sandbox = Sandbox::new();
    sandbox.write("b.csv", "Name,Qty\nShell,2\n").write("m.bommm", "top = 2 * shell");
    for (command, word) in [
        ("list b.csv --sheet Parts", "sheet"),
        ("list b.csv --column price=Cost", "no column `Cost`"),
        ("import b.csv --sections", "no headings"),
        ("import b.csv --variants", "several models"),
        ("list m.bommm --column quantity=Qty", "--column"),
        ("list m.bommm --sheet Parts", "--sheet"),
        ("list m.bommm --decimal comma", "--decimal"),
        ("list m.bommm --encoding gbk", "--encoding"),
        ("list m.bommm --partial", "--partial"),
    ] {
        let ran = sandbox.run(&format!("bom {command}"));
        assert!(ran.status != Some(0) && ran.out.is_empty() && ran.err.contains(word), "{command}: {ran:?}");
    }
}

/// The library's tests try the suggestions of every rule's sheet. Here they pass through the parser of arguments.
#[test]
fn a_suggested_flag_works_as_it_is_written() {
    let sandbox = Sandbox::new();
    for text in [
        "Name,Ann's model,a=b,-x\nShelf,2,5,3\nCastor,7,4,9\n",
        "Name,Qty,Qty\nShelf,2,5\nCastor,7,4\n",
        "Name;Qty;Count\nShelf;1,250;TBD\nCastor;7;4\n",
        "Tier (top first),Name,Qty\n1,Drawer,3\n2,Runner,2\n3,Screw,4\n1,Top,1\n",
    ] {
        let said = sandbox.write("b.csv", text).run("bom list b.csv").err;
        let suggested: Vec<_> = said.split('`').filter(|quoted| quoted.starts_with("--")).collect();
        assert!(!suggested.is_empty(), "{said}");
        for flags in suggested {
            sandbox.ok(&format!("bom list b.csv {flags}"));
        }
    }
}

#[test]
fn bommm_finds_a_part_of_a_sheet_by_its_name_or_number() {
    let sandbox = Sandbox::new();
    sandbox
        .write("pcb.csv", "Reference,Value,MPN,LCSC\n\"R1,R2\",10k,RES-103,C99001\nC1,1u,CAP-105,\nC2,1u,CAP-106,\n");
    for name in ["10k", "RES-103", "C99001"] {
        sandbox.write("m.bommm", format!(r#"use "pcb.csv" as pcb  top = 3 * pcb:"{name}""#));
        assert_eq!(sandbox.counts("m.bommm"), "pcb:RES-103=3");
    }
    sandbox.edit("m.bommm", "C99001", "1u").fails("bom list m.bommm", 1, &["CAP-105", "CAP-106"]);
}

#[test]
fn an_order_leaves_out_what_one_has_and_repeats_a_disagreement() {
    let sandbox = Sandbox::new();
    sandbox.write("b.csv", "Name,Qty,Unit price,Have\nShell,2,3.00,yes\nClip,10,0.10,4\nBadge,1,2.00,\nTotal,,50,\n");
    assert_eq!(sandbox.json("bom order b.csv")["total"], 2.6);
    assert!(sandbox.run("bom order b.csv").err.contains("total is 50, but the rows cost 9"));
}

#[test]
fn a_sum_takes_each_row_at_its_own_price() {
    let sandbox = Sandbox::new();
    sandbox.write("b.csv", "Name,Qty,Price\nClip,10,0.10\nClip,5,0.30\n");
    assert_eq!(sandbox.json("bom list b.csv --sum price --qty 2")["sums"]["price"], 5);
}

#[test]
fn an_xml_spreadsheet_opens_under_either_extension() {
    let sandbox = Sandbox::new();
    let row = |cells: [&str; 2]| cells.map(|text| format!("<Cell><Data Type='String'>{text}</Data></Cell>")).concat();
    let rows = format!("<Row>{}</Row><Row>{}</Row>", row(["Name", "Qty"]), row(["Clip", "4"]));
    for name in ["b.xml", "b.xls"] {
        sandbox.write(name, format!("<Workbook><Worksheet Name='A'><Table>{rows}</Table></Worksheet></Workbook>"));
        assert_eq!(sandbox.counts(name), "Clip=4");
    }
}
