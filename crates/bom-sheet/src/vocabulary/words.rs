//! Lists of words, each of which means one thing wherever it stands.

use std::sync::OnceLock;

use compact_str::CompactString;
use foldhash::HashSet;

use super::key;

pub(crate) struct Words {
    written: &'static [&'static str],
    index: OnceLock<Index>,
}

struct Index {
    keys: HashSet<String>,
    /// Those of scripts without spaces, which are found within a word too.
    unspaced: Vec<String>,
}

impl Words {
    const fn new(written: &'static [&'static str]) -> Self {
        Self { written, index: OnceLock::new() }
    }

    fn index(&self) -> &Index {
        self.index.get_or_init(|| {
            let keys = || self.written.iter().map(|word| key(word));
            let is_unspaced = |word: &String| word.chars().count() > 1 && word.chars().all(|c| c >= '\u{3040}');
            Index { keys: keys().collect(), unspaced: keys().filter(is_unspaced).collect() }
        })
    }

    /// Whether a folded word is one of these.
    pub(crate) fn has(&self, word: &str) -> bool {
        let index = self.index();
        index.keys.contains(word) || !word.is_ascii() && index.unspaced.iter().any(|known| word.contains(known))
    }

    /// Whether any of the folded words is one of these.
    pub(crate) fn any(&self, words: &[CompactString]) -> bool {
        words.iter().any(|word| self.has(word))
    }

    /// Whether a text as a whole is one of these.
    pub(crate) fn is(&self, text: &str) -> bool {
        !text.is_empty() && self.index().keys.contains(&key(text))
    }
}

/// A quantity, within a longer header.
#[rustfmt::skip]
pub(crate) static QUANTITY: Words = Words::new(&[
    "qty", "qnty", "quantity", "menge", "anzahl", "stückzahl", "quantité", "qté", "cantidad", "quantità",
    "aantal", "quantidade", "qtd", "ilość", "количество", "数量", "數量", "個数", "用量", "cant",
]);

/// With one of these, a quantity is of something other than what the machine needs.
#[rustfmt::skip]
pub(crate) static OTHER_QUANTITY: Words = Words::new(&[
    "pack", "package", "min", "minimum", "max", "stock", "inventory", "hand", "available", "spare", "spares",
    "price", "cost", "pins", "pads", "lager", "bestand", "库存", "在庫", "pkg",
]);

/// With one of these, a quantity is what someone buys.
#[rustfmt::skip]
pub(crate) static PURCHASE: Words = Words::new(&[
    "order", "orders", "ordered", "buy", "bought", "build", "purchase", "purchased", "packs", "bestellt", "采购", "購入",
]);

/// The headers of quantities in a list of stock.
#[rustfmt::skip]
pub(crate) static ON_HAND: Words = Words::new(&[
    "stock", "in stock", "on hand", "qty on hand", "quantity on hand", "stock qty", "qty in stock", "available",
    "have", "inventory", "bestand", "lagerbestand", "voorraad",
]);

/// A multiplier, within a longer header.
#[rustfmt::skip]
pub(crate) static MULTIPLIER: Words = Words::new(&[
    "multiplier", "multiplikator", "multiplicateur", "multiplicador",
]);

/// A header with one of these may count assemblies.
#[rustfmt::skip]
pub(crate) static MAY_MULTIPLY: Words = Words::new(&[
    "assembly", "assemblies", "assy", "assys", "subassemblies", "sets", "copies", "instances", "times", "mult",
    "modules", "baugruppen",
]);

/// A price, within a longer header.
#[rustfmt::skip]
pub(crate) static PRICE: Words = Words::new(&[
    "price", "prices", "cost", "costs", "preis", "kosten", "einzelpreis", "stückpreis", "gesamtpreis", "prix",
    "coût", "precio", "coste",
    "costo", "prezzo", "prijs", "preț", "preço", "custo", "cena", "цена", "стоимость", "单价", "总价",
    "价格", "単価", "価格", "金额", "金額",
]);

/// A price with one of these is for one piece.
#[rustfmt::skip]
pub(crate) static EACH: Words = Words::new(&[
    "unit", "each", "ea", "pp", "pc", "piece", "einzelpreis", "stückpreis", "stück", "unitaire", "unitario",
    "unidad", "stukprijs", "jednostkowa", "шт", "单价", "單價", "単価",
]);

/// What stands between a price and what it is for.
#[rustfmt::skip]
pub(crate) static PER: Words = Words::new(&[
    "per", "pro", "je", "par", "por", "za", "за",
]);

/// A sum.
#[rustfmt::skip]
pub(crate) static TOTAL: Words = Words::new(&[
    "total", "totals", "subtotal", "subtotals", "sum", "summe", "zwischensumme", "gesamt", "gesamtsumme",
    "gesamtpreis", "gesamtkosten", "gesamtanzahl", "gesamtmenge", "insgesamt", "somme", "suma", "summa",
    "totale", "subtotale", "totaal", "subtotaal", "totalt", "razem", "łącznie", "celkem", "toplam", "итого",
    "всего", "сумма", "合计", "总计", "小计", "总价", "共计", "合計", "總計", "総計", "小計", "합계",
]);

/// What may stand beside a word for a sum in the label of a total.
#[rustfmt::skip]
pub(crate) static TOTALLED: Words = Words::new(&[
    "sub", "grand", "sous", "of", "all", "cost", "costs", "price", "parts", "items", "components", "count",
    "number", "quantity", "qty", "pieces", "amount", "general", "geral", "estimated", "approx", "overall",
    "teile", "usd", "eur",
]);

/// A number that is multiplied out.
#[rustfmt::skip]
pub(crate) static EXTENDED: Words = Words::new(&[
    "extended", "ext", "line",
]);

/// What is paid for and is no part.
#[rustfmt::skip]
pub(crate) static CHARGE: Words = Words::new(&[
    "shipping", "postage", "freight", "delivery", "handling", "tax", "taxes", "vat", "gst", "duty", "duties",
    "customs", "tariff", "tariffs", "discount", "coupon", "versand", "versandkosten", "porto", "fracht", "mwst",
    "zoll", "rabatt", "livraison", "port", "expédition",
    "tva", "remise", "envío", "iva", "descuento", "spedizione", "sconto",
    "verzendkosten", "btw", "korting", "frete", "desconto", "wysyłka", "dostawa", "rabat", "доставка", "ндс",
    "скидка", "运费", "邮费", "税费", "送料", "消費税", "contingency",
]);

/// The charges that are never the end of a part's name, as `vat` and `delivery` can be.
#[rustfmt::skip]
pub(crate) static CARRIAGE: Words = Words::new(&[
    "shipping", "postage", "freight", "tax", "discount", "versand", "versandkosten", "运费", "送料",
]);

/// What may stand beside the word for a charge.
#[rustfmt::skip]
pub(crate) static OF_A_CHARGE: Words = Words::new(&[
    "and", "cost", "costs", "fee", "fees", "charge", "charges", "estimated", "est", "approx", "sales", "import",
    "total", "standard", "express", "und", "frais", "d", "de", "gastos", "spese", "di",
]);

/// Before the word for a charge, these make it a remark on a part.
#[rustfmt::skip]
pub(crate) static INCLUDED: Words = Words::new(&[
    "free", "incl", "including", "inkl", "with", "without", "excl", "plus",
]);

/// An address, within a longer header.
#[rustfmt::skip]
pub(crate) static LINK: Words = Words::new(&[
    "link", "links", "url", "链接",
]);

/// A link with one of these leads to no shop.
#[rustfmt::skip]
pub(crate) static DOCUMENT: Words = Words::new(&[
    "datasheet", "datasheets", "image", "picture", "photo", "drawing", "stl", "step", "model",
]);

/// A level, within a longer header.
#[rustfmt::skip]
pub(crate) static LEVEL: Words = Words::new(&[
    "level", "lvl", "ebene", "stufe", "niveau",
]);

/// What a column of types calls an assembly.
#[rustfmt::skip]
pub(crate) static ASSEMBLY: Words = Words::new(&[
    "assembly", "assy", "asm", "asy", "assem", "sub", "subassembly", "subassy", "subasm", "baugruppe",
    "unterbaugruppe", "bg", "ensemble", "sous-ensemble", "conjunto", "subconjunto", "zespół", "сборка",
    "сборочная единица", "装配体", "组件", "組立",
]);

/// A column with one of these says where a part is used or kept, or what someone did about it. It never tells parts
/// apart.
#[rustfmt::skip]
pub(crate) static PLACE: Words = Words::new(&[
    "note", "notes", "remark", "remarks", "comments", "info", "bemerkung", "bemerkungen", "anmerkung",
    "kommentar", "hinweis", "remarque", "remarques", "notas", "observaciones", "observações", "opmerking",
    "opmerkingen", "uwagi", "примечание", "备注", "備考", "used", "use", "usage", "purpose", "function", "location",
    "where", "section", "category", "group", "rubrik", "kategorie", "verwendung", "assembly", "assy",
    "subassembly", "subsystem", "system", "kit", "board", "phase", "module", "baugruppe", "step", "stage", "sheet", "file", "filename", "files", "directory",
    "folder", "path", "datei", "stl", "image", "picture", "photo", "thumbnail", "preview", "datasheet", "link",
    "url", "lib", "library", "libpart", "libref", "symbol", "cmp", "uuid", "tstamp", "timestamp", "index",
    "line", "row", "status", "date", "ordered", "received", "stock", "avail", "available", "availability",
    "lead", "layer", "side", "rotation", "rot", "posx", "posy", "mid", "center", "centre", "pad", "designator",
    "designators", "reference", "references", "用途",
]);

/// A number under one of these is neither a price nor a count.
#[rustfmt::skip]
pub(crate) static MEASURED: Words = Words::new(&[
    "weight", "mass", "gewicht", "masse", "poids", "peso", "масса", "вес", "重量", "length", "länge", "longueur",
    "长度", "width", "height", "thickness", "diameter", "size", "area", "volume", "filament", "time", "hours",
    "minutes", "days", "weeks", "power", "current", "voltage", "watts", "pins", "pads", "holes", "joints", "g",
    "kg", "grams", "lb", "lbs", "oz", "mm", "cm", "m", "ma", "w", "rev", "revision", "version", "priority",
    "page", "year", "tolerance", "pitch",
]);

/// Units that only count.
#[rustfmt::skip]
pub(crate) static PIECES: Words = Words::new(&[
    "x", "n", "nr", "cad", "pzs", "und", "pc", "pcs", "pce", "pces", "piece", "pieces", "ea", "each", "unit",
    "units", "item", "items", "no", "nos", "off", "qty", "st", "stk", "stck", "stück", "stueck", "u", "un",
    "ud", "uds", "unidad", "unidades", "pz", "pza", "pzas", "pezzo", "pezzi", "stuk", "stuks", "unité",
    "unités", "pieza", "piezas", "szt", "cái", "chiếc", "thanh", "adet",
    "ks", "шт", "个", "件", "只", "颗", "根", "块", "片", "条", "台", "张", "個", "本", "枚",
]);

/// Units of packing, which convert to nothing.
#[rustfmt::skip]
pub(crate) static PACKAGES: Words = Words::new(&[
    "set", "sets", "pack", "packs", "pk", "pkg", "package", "packet", "pair", "pairs", "kit", "kits", "roll",
    "rolls", "spool", "spools", "reel", "sheet", "sheets", "bag", "bags", "box", "boxes", "bottle", "tube",
    "can", "lot", "strip", "strips", "satz", "paar", "rolle", "bộ", "tub", "jar", "batch", "批", "套", "包", "卷", "对", "組", "セット",
    "paquete", "paquetes", "juego", "rollo", "pacote", "lote", "jeu", "rouleau", "packung", "комплект", "bundle", "式",
]);

/// A tick.
#[rustfmt::skip]
pub(crate) static YES: Words = Words::new(&[
    "yes", "y", "x", "true", "ok", "done", "have", "got", "owned", "ja", "j", "wahr", "oui", "si", "sim", "tak",
    "да", "是", "有",
]);

/// No tick.
#[rustfmt::skip]
pub(crate) static NO: Words = Words::new(&[
    "no", "n", "0", "false", "none", "nein", "falsch", "non", "não", "nie", "нет", "否", "无",
]);

/// In a column that marks parts as not fitted, these say that one is.
#[rustfmt::skip]
pub(crate) static FITTED: Words = Words::new(&[
    "fit", "fitted", "populate", "populated", "place", "mount", "mounted", "install", "installed",
]);

/// The labels of the number of boards that a list is for.
#[rustfmt::skip]
pub(crate) static BOARDS: Words = Words::new(&[
    "board qty", "board quantity", "boards", "number of boards", "number of pcbs", "pcb qty", "pcb quantity",
    "build quantity", "build qty", "production quantity", "pcb assembled qty", "pcba qty", "assembled qty",
    "boards assembled",
]);

/// A heading with one of these stands above parts.
#[rustfmt::skip]
pub(crate) static PARTS_LIST: Words = Words::new(&[
    "bom", "kits", "supplies", "parts", "part", "materials", "components", "hardware", "fasteners", "electronics", "vitamins",
    "shopping", "stückliste", "material", "matériel", "materiales", "清单", "物料", "部品",
]);

/// How much there is of each piece.
pub(crate) static EXTENT: Words = Words::new(&["size", "length", "länge", "longueur", "长度"]);

/// A heading with one of these stands above parts that the builder prints.
pub(crate) static PRINTED: Words = Words::new(&["stl", "stls", "printed", "prints", "printable", "打印", "列印"]);

/// A heading with one of these stands above parts that are listed elsewhere too, or above no parts.
#[rustfmt::skip]
pub(crate) static INSTRUCTIONS: Words = Words::new(&[
    "step", "steps", "instructions", "procedure", "features", "specifications", "specs", "changelog", "changes",
    "summary", "breakdown", "overview", "checklist", "recap", "核对", "schritt",
]);

/// The charges that lower a total.
#[rustfmt::skip]
pub(crate) static DISCOUNT: Words = Words::new(&[
    "discount", "coupon", "rabatt", "remise", "descuento", "sconto", "korting", "desconto", "rabat", "скидка",
]);

/// A heading with one of these stands above what not every machine holds.
#[rustfmt::skip]
pub(crate) static OPTIONAL: Words = Words::new(&[
    "optional", "optionals", "alt", "alternative", "alternatives", "alternate", "alternativ", "unused", "obsolete",
    "deprecated", "replaces", "instead", "spares", "useful", "opsiyonel", "选配", "選配", "可選", "optionnel",
    "opcional", "opcionales", "opzionale", "可选", "опционально", "fallback", "substitutes",
]);

/// What one builds with, and does not build in.
#[rustfmt::skip]
pub(crate) static TOOLS: Words = Words::new(&[
    "tool", "tools", "tooling", "werkzeug", "werkzeuge", "outil", "outils", "outillage", "herramienta", "herramientas",
    "ferramenta", "ferramentas", "attrezzi", "gereedschap", "narzędzia", "alet", "инструмент", "инструменты", "工具",
]);

/// The header of a column whose `no` marks an option.
pub(crate) static REQUIRED: Words = Words::new(&["required", "mandatory", "essential", "needed", "necessary"]);

/// A heading with one of these stands above more things to get.
#[rustfmt::skip]
pub(crate) static FURTHER: Words = Words::new(&[
    "also", "other", "others", "additional", "extra", "extras", "misc", "miscellaneous", "consumables", "accessories",
    "need", "needed", "required", "recommended", "buy", "included", "sonstiges", "其他", "配件", "耗材", "additionally",
]);

/// After a number, these are a remark and no unit.
#[rustfmt::skip]
pub(crate) static AFTER_A_COUNT: Words = Words::new(&[
    "optional", "included", "required", "needed", "recommended", "total", "min", "minimum", "max", "maximum", "spare",
    "spares", "used", "approx", "or more", "per side",
]);

/// What a shop sells several pieces in.
pub(crate) static PACK: Words = Words::new(&["pack", "package", "packet", "pkg", "bag", "box", "order", "packung"]);

/// A shop has some, and does not say how many.
pub(crate) static IN_STOCK: Words =
    Words::new(&["in stock", "stock", "available", "yes", "y", "ja", "auf lager", "lieferbar"]);

/// A shop has none.
pub(crate) static SOLD_OUT: Words =
    Words::new(&["out of stock", "sold out", "unavailable", "not available", "ausverkauft"]);

/// A heading with one of these stands above remarks.
#[rustfmt::skip]
pub(crate) static REMARKS: Words = Words::new(&[
    "note", "notes", "remarks", "tips", "hints", "todo", "links", "references", "resources", "credits", "license",
    "legend", "legende", "key", "abbreviations", "contents", "suppliers", "vendors", "sources", "software", "hinweise", "备注",
]);

/// Two headings with one of these stand above two forms of the machine, of which one is built.
#[rustfmt::skip]
pub(crate) static VERSION: Words = Words::new(&[
    "version", "variant", "variante", "option", "build", "tier", "edition", "ausführung", "方案",
]);

/// Why a part costs nothing.
#[rustfmt::skip]
pub(crate) static FREE: Words = Words::new(&[
    "free", "owned", "own", "have", "already", "included", "donated", "sponsored", "salvaged", "reused", "leftover",
    "spare", "extra", "kit", "supplied", "provided", "kostenlos", "vorhanden", "gratis", "gratuit", "已有", "自备", "免费",
]);

/// A table with one of these in its header shows how parts are connected.
pub(crate) static WIRING: Words = Words::new(&["gpio", "pin", "signal", "pino", "引脚", "接线"]);

/// With a word for a date, one of these heads a log of changes.
pub(crate) static REVISION: Words = Words::new(&["rev", "revision", "version", "版本"]);

pub(crate) static DATE: Words = Words::new(&["date", "datum", "fecha", "日期"]);

/// Before a sum of money, these make an estimate of it.
#[rustfmt::skip]
pub(crate) static ROUGHLY: Words = Words::new(&[
    "ca", "approx", "approximately", "about", "around", "roughly", "est", "estimated", "约", "約",
]);

/// A heading with one of these stands above advice or tools, unless it speaks of parts too.
#[rustfmt::skip]
pub(crate) static ADVICE: Words = Words::new(&[
    "where", "search", "scale", "settings", "wiring", "pinout", "warnings", "safety", "measurements", "dimensions",
    "tools", "werkzeug", "werkzeuge", "outils", "herramientas", "ferramentas", "建议", "规格", "配置", "位置", "注意",
    "接线", "工具", "how", "why", "minimum", "lead",
]);

/// Who makes a part, within a longer header.
pub(crate) static MAKER: Words = Words::new(&["manufacturer", "manufacturers", "manuf", "manf", "mfr", "mfg", "mfgr"]);

/// A part's number, within a longer header.
pub(crate) static NUMBER: Words = Words::new(&["number", "num", "no", "nr", "pn", "code"]);

/// What tells the places of one part apart, as in `Left wheel`.
#[rustfmt::skip]
pub(crate) static SIDES: Words = Words::new(&[
    "left", "right", "front", "rear", "back", "top", "bottom", "upper", "lower", "inner", "outer", "middle", "links",
    "rechts", "vorne", "hinten", "oben", "unten",
]);

/// The name of the sheet that holds the whole list.
#[rustfmt::skip]
pub(crate) static THE_LIST: Words = Words::new(&[
    "bom", "bill of materials", "parts list", "full bom", "master bom", "complete bom", "all parts", "stückliste",
]);

/// A sheet with one of these in its name is kept only for reference.
#[rustfmt::skip]
pub(crate) static SET_ASIDE: Words = Words::new(&[
    "old", "obsolete", "deprecated", "outdated", "archive", "archived", "backup", "draft", "ideas", "template",
    "scratch", "unused", "alternatives", "alternates", "旧版", "quotes",
]);

/// At the start of a name, these stand for a count that is not given.
#[rustfmt::skip]
pub(crate) static SOME: Words = Words::new(&[
    "some", "many", "several", "few", "lots", "various", "couple", "plenty", "einige", "diverse", "quelques", "varios",
]);
