//! The server, as an editor sees it.

mod editor;

use editor::Editor;
use serde_json::{Value, json};

const MAIN: &str = "include \"parts.bommm\"\r\nuse \"board.csv\" as board\r\nparameter spokes [min=8] [max=48] is 32\r\n\
    feature cart [name=\"🛒\"] is 4 * wheel, axle, board:LED\r\n\
    supplier shop [currency=\"EUR\"] supplies spoke [price=0.5], solid [price=4], air [price=9]\r\n";
const PARTS: &str = "feature wheel is (spokes) * spoke, tyre\nfeature axle is 3 * spoke\n\
    feature tyre is solid {default} | air {soft}\nfeature spoke is empty\n";

fn cart() -> Editor {
    let board = "Part number,Qty\nR1K,2\nLED,3\n";
    let mut editor = Editor::with(&[("cart.bommm", MAIN), ("parts.bommm", PARTS), ("board.csv", board)]);
    editor.open("parts.bommm");
    editor
}

fn column(list: &Value, key: &str) -> Vec<String> {
    list.as_array().unwrap().iter().map(|entry| entry[key].as_str().unwrap().into()).collect()
}

#[test]
fn an_included_file_is_judged_within_its_machine_as_it_is_typed() {
    let mut editor = cart();
    assert!(editor.diagnostics("parts.bommm").is_empty());
    editor.edit("cart.bommm", &MAIN.replace("parameter spokes", "parameter rods"));
    assert!(editor.diagnostics("parts.bommm")[0].ends_with(" spokes"));
    editor.edit("cart.bommm", MAIN);
    assert!(editor.diagnostics("parts.bommm").is_empty());
}

#[test]
fn a_hover_gives_the_total_and_cost_in_the_configuration_that_is_set() {
    let mut editor = cart();
    let said = editor.hover("parts.bommm", "3 * ‸spoke");
    for part in ["Total in `cart`: **131**", "65.50 EUR", "`axle` (3) and `wheel` (32)"] {
        assert!(said.replace('\\', "").contains(part), "{said}");
    }
    editor.tell("workspace/didChangeConfiguration", json!({"settings": {"bommm": {"with": ["spokes=10", "soft"]}}}));
    assert!(editor.hover("parts.bommm", "3 * ‸spoke").contains("**43**"));
    assert!(editor.hover("parts.bommm", "| ‸air").contains("**4**"));
}

#[test]
fn figures_from_a_broken_text_say_so() {
    let mut editor = cart();
    editor.edit("parts.bommm", &format!("{PARTS}feature seat is 2 * ["));
    let said = editor.hover("parts.bommm", "3 * ‸spoke");
    assert!(said.contains("**131**") && said.contains("has errors"), "{said}");
}

#[test]
fn hints_give_costs_and_values() {
    let mut editor = cart();
    let mut params = editor.place("parts.bommm", "‸feature");
    params["range"]["end"]["line"] = 9.into();
    let hints = column(&editor.ask("textDocument/inlayHint", params), "label").join("; ");
    assert!(["20.00 EUR", "1.50 EUR", "= 32"].iter().all(|hint| hints.contains(hint)), "{hints}");
}

#[test]
fn names_lead_to_their_files_and_rows() {
    let mut editor = cart();
    for (marked, file, line) in [("‸axle", "parts.bommm", 1), ("board:‸LED", "board.csv", 2)] {
        let found = &editor.at("definition", "cart.bommm", marked)[0];
        assert_eq!((&found["uri"], &found["range"]["start"]["line"]), (&editor.uri(file).into(), &line.into()));
    }
    assert_eq!(editor.at("references", "parts.bommm", "3 * ‸spoke").as_array().unwrap().len(), 4);
    assert_eq!(column(&editor.at("documentSymbol", "parts.bommm", "‸"), "name"), ["wheel", "axle", "tyre", "spoke"]);
    assert_eq!(column(&editor.ask("workspace/symbol", json!({"query": "whl"})), "name"), ["wheel"]);
}

#[test]
fn what_is_completed_depends_on_the_place() {
    let mut editor = cart();
    for (start, expected) in [
        ("feature x is 2 * ", "axle"),
        ("feature x is (", "spokes"),
        ("feature x [", "spare-percent"),
        ("feature x [unit=\"", "mm"),
        ("feature x is a {", "soft"),
        ("feature x is board:", "R1K"),
        ("include \"", "parts.bommm"),
    ] {
        editor.edit("cart.bommm", &format!("{MAIN}\r\n{start}"));
        let labels = column(&editor.at("completion", "cart.bommm", &format!("\r\n\r\n{start}‸")), "label");
        assert!(labels.iter().any(|label| label.ends_with(expected)), "{start}: {labels:?}");
    }
}

#[test]
fn a_rename_reaches_every_file_and_refuses_a_clash() {
    let mut editor = cart();
    let mut rename = |marked: &str, name: &str| {
        let mut params = editor.place("parts.bommm", marked);
        params["newName"] = name.into();
        editor.request("textDocument/rename", params)
    };
    let (clash, renamed) = (rename("‸wheel", "axle"), rename("‸solid", "hard tyre"));
    assert!(clash["error"]["message"].as_str().unwrap().contains("axle"));
    for (name, text) in [("cart.bommm", MAIN), ("parts.bommm", PARTS)] {
        let edits = &renamed["result"]["changes"][editor.uri(name)];
        assert_eq!(editor.edited(name, edits), text.replace("solid", "\"hard tyre\""));
    }
}

#[test]
fn a_slip_has_a_quick_fix_at_the_right_place() {
    let mut editor = cart();
    editor.edit("cart.bommm", &MAIN.replace("4 * wheel", "4 * wheal"));
    assert!(editor.diagnostics("cart.bommm").iter().any(|fault| fault.ends_with("wheal")));
    let fix = editor.at("codeAction", "cart.bommm", "‸wheal")[0]["edit"].clone();
    assert_eq!(editor.edited("cart.bommm", &fix["changes"][editor.uri("cart.bommm")]), MAIN);
}

#[test]
fn formatting_keeps_a_broken_statement_and_the_line_ends() {
    let mut editor = Editor::with(&[("a.bommm", "feature   a is b,c\r\nfeature d is  2 * [\r\n")]);
    let edits = editor.at("formatting", "a.bommm", "‸");
    assert_eq!(editor.edited("a.bommm", &edits), "feature a is b, c\r\nfeature d is  2 * [\r\n");
}

#[test]
fn a_malformed_message_is_refused_and_the_next_is_answered() {
    let mut editor = cart();
    ["", "{", "[1]", "{\"id\": {}}"].iter().for_each(|body| editor.send_bytes(body));
    editor.tell("textDocument/didChange", json!({"textDocument": 1}));
    assert_eq!(editor.request("textDocument/hover", json!(7))["error"]["code"], -32602);
    assert_eq!(editor.request("no/such", json!({}))["error"]["code"], -32601);
    assert!(editor.hover("parts.bommm", "3 * ‸spoke").contains("**131**"));
}

#[test]
fn every_request_is_answered_anywhere_in_a_damaged_text() {
    let pieces =
        ["\"", "(", ")", "[", "]", "{", ":", "/*", "🛒", "é", "\r", "\n", " is ", " feature ", " if ", "\\", "*"];
    let methods = "hover definition references completion prepareRename rename codeAction inlayHint formatting \
        documentSymbol semanticTokens/full";
    let (mut editor, mut random) = (cart(), fastrand::Rng::with_seed(1));
    for _ in 0..150 {
        let (name, sound) = [("cart.bommm", MAIN), ("parts.bommm", PARTS)][random.usize(..2)];
        let mut text: Vec<char> = sound.chars().collect();
        for _ in 0..random.usize(1..4) {
            let at = random.usize(..text.len());
            text.splice(at..text.len().min(at + random.usize(..6)), pieces[random.usize(..pieces.len())].chars());
        }
        let text = String::from_iter(text);
        editor.edit(name, &text);
        for method in methods.split(' ') {
            let mut params = editor.place(name, "‸");
            params["position"] = json!({"line": random.u32(..6), "character": random.u32(..60)});
            params["range"]["end"] = params["position"].clone();
            params["newName"] = "new name".into();
            let code = editor.request(&format!("textDocument/{method}"), params)["error"]["code"].clone();
            let is_a_refusal = code == lsp_server::ErrorCode::RequestFailed as i32;
            assert!(code.is_null() || is_a_refusal, "{method} gives {code} in {text:?}");
        }
    }
    assert_eq!(editor.warnings, Vec::<String>::new());
}

#[test]
fn the_editor_is_asked_to_watch_schematics_too() {
    let capabilities = json!({"workspace": {"didChangeWatchedFiles": {"dynamicRegistration": true}}});
    let messages = [
        json!({"jsonrpc": "2.0", "id": 1, "method": "initialize", "params": {"capabilities": capabilities}}),
        json!({"jsonrpc": "2.0", "method": "initialized", "params": {}}),
    ];
    let framed = messages.map(|message| format!("Content-Length: {}\r\n\r\n{message}", message.to_string().len()));
    let mut output = Vec::new();
    bom_lsp::serve(std::io::Cursor::new(framed.concat()), &mut output).unwrap();
    let output = String::from_utf8(output).unwrap();
    assert!(output.contains("kicad_sch") && output.contains("kicad_pro"), "{output}");
}

#[test]
fn an_editor_gets_only_the_forms_that_it_declares() {
    let features = json!({"hover": {"contentFormat": ["plaintext"]}, "documentSymbol": {}, "completion": {}});
    let text = "feature cart is 4 * wheel\nfeature wheel [name=\"A_B\"] is hub, tyre\n";
    let mut editor = Editor::declaring(&json!({"textDocument": features}), &[("m.bommm", text)]);

    let hover = editor.at("hover", "m.bommm", "4 * wh‸eel");
    let shown = hover["contents"]["value"].as_str().unwrap();
    assert_eq!(hover["contents"]["kind"], "plaintext");
    assert!(shown.contains("A_B") && !shown.contains(['*', '`', '\\']), "{shown}");

    /// The first version of the protocol has so many kinds of symbol, and of completion.
    const FIRST_KINDS: u64 = 18;
    let symbols = editor.at("documentSymbol", "m.bommm", "‸");
    assert_eq!(symbols[1]["location"]["range"]["start"]["line"], 1);
    assert!(symbols[1]["kind"].as_u64().unwrap() <= FIRST_KINDS, "{symbols}");
}
