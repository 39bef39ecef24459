//! Headers as people, CAD programs, PLM systems and shops write them. Case, accents and punctuation do not matter.

use super::{Fit, Role};

#[rustfmt::skip]
pub(super) const HEADERS: &[(Role, Fit, &[&str])] = &[
    (Role::Quantity, Fit::Plain, &[
        "qty", "quantity", "quantities", "qnty", "qnt", "qtty", "quant", "quan", "quanity", "quantiy",
        "qantity", "qt", "qtd", "qtde", "count", "cnt", "ct", "pcs", "pieces", "menge", "anzahl", "anz", "stück", "stueck",
        "stk", "stck", "stückzahl", "stueckzahl", "quantité", "quantités", "qté", "cantidad", "cant", "ctd",
        "quantità", "q.tà", "aantal", "hoeveelheid", "quantidade", "stuks", "pezzi", "piezas", "antal",
        "antall", "počet", "množství", "adet", "số lượng", "jumlah", "cantitate",
        "miktar", "darab", "määrä", "ilość", "ilosc", "liczba", "sztuk",
        "szt", "количество", "кол-во", "кол", "кількість", "数量", "數量", "个数", "用量", "件数", "個数", "員数", "수량", "数", "數",
        "개수", "จำนวน", "ks",
    ]),
    (Role::Quantity, Fit::Likely, &[
        "qty per pcb", "quantity per pcb", "qty per board", "quantity per board", "qty/board", "qty/pcb",
        "qty per unit", "quantity per unit", "qty per", "quantity per", "qty per assembly",
        "quantity per assembly", "qty per assy", "qty needed", "quantity needed", "needed qty", "qty required",
        "quantity required", "required qty", "required quantity", "qty req", "qty reqd", "item qty",
        "item quantity", "part count", "unit part count", "unit count", "item count", "bom qty", "bom quantity", "default qty", "number of parts",
        "no of parts", "number of pieces", "no of pieces", "number of items", "no of items", "number of units",
        "no of units", "# req", "# req in assy", "# required", "# needed", "# used", "comp qty",
        "component quantity", "benötigte menge", "bedarf", "单机用量", "单台数量", "必要数", "使用数",
    ]),
    (Role::Quantity, Fit::Loose, &[
        "amount", "amt", "nombre", "nb", "nbre", "nbr", "unidades", "uds", "need", "needed", "required", "req",
        "stock", "in stock", "on hand", "bestand", "how many", "number needed", "number required",
        "units required", "required units", "units needed", "per board", "per pcb", "шт",
    ]),
    (Role::Quantity, Fit::Faint, &[
        "units", "items", "number", "numbers", "num", "no", "n", "q",
    ]),
    (Role::Name, Fit::Plain, &[
        "name", "part name", "name of part", "name of item", "name of component", "name of the component",
        "nom du produit", "nom de la pièce", "nom du composant", "nombre del producto",
        "item name", "component name", "product name", "product title", "nume", "denumire", "bezeichnung", "benennung",
        "artikelbezeichnung", "bauteilname", "teilename", "nom", "désignation", "denominación", "nombre",
        "nome", "denominazione", "naam", "benaming", "nazwa", "tên", "tên linh kiện", "nama", "namn", "navn",
        "nazwa części", "název", "název součástky", "наименование",
        "название", "назва", "名称", "名稱", "零件名称", "物料名称", "产品名称", "元件名称", "品名", "部品名", "名前", "품명",
    ]),
    (Role::Name, Fit::Likely, &[
        "part", "parts", "item", "items", "component", "components", "product", "article", "artikel", "bauteil",
        "bauteile", "teil", "teile", "komponente", "produkt", "was", "gegenstand", "pièce", "composant",
        "composants", "produit", "element", "componente", "componentes", "pieza", "artículo", "producto",
        "elemento", "articolo", "pezzo", "prodotto", "onderdeel", "onderdelen", "title", "what", "thing",
        "libellé", "short name", "peça", "produto", "część", "деталь", "компонент", "零件", "物料", "元件", "部品",
        "パーツ", "品目", "器件", "元器件", "配件",
    ]),
    (Role::Name, Fit::Loose, &[
        "required part", "recommended part", "selected part", "suggested part", "部件", "组件", "设备",
    ]),
    (Role::Value, Fit::Plain, &[
        "value", "val", "wert", "valeur", "valor", "valore", "waarde", "part value", "wartość", "değer", "номинал",
        "значение", "值", "参数", "定数", "値",
    ]),
    (Role::Value, Fit::Likely, &[
        "comment",
    ]),
    (Role::Description, Fit::Plain, &[
        "description", "desc", "descr", "part description", "item description", "object description",
        "product description", "long name", "beschreibung", "descripción", "descrizione", "omschrijving",
        "beschrijving", "descrição", "descriptif", "opis", "popis", "описание", "说明", "描述", "說明", "説明",
    ]),
    (Role::PartNumber, Fit::Plain, &[
        "part number", "part no", "part nr", "part num", "pn", "part id", "ipn", "internal part number",
        "item code", "part code", "component number", "teilenummer", "teilenr", "sachnummer", "materialnummer",
        "numéro de pièce", "no de pièce", "n° de pièce", "número de pieza", "número de parte", "código",
        "codice", "numero parte", "onderdeelnummer", "numer części", "número da peça", "артикул", "零件号", "物料编码",
        "物料编号", "料号", "图号", "品番", "部品番号",
    ]),
    (Role::PartNumber, Fit::Loose, &[
        "id", "reference", "ref", "referencia", "riferimento", "referentie", "artikelnummer", "artikelnr",
        "art nr", "item number", "item no", "item id", "code", "number", "обозначение",
    ]),
    (Role::Mpn, Fit::Plain, &[
        "mpn", "manufacturer part number", "manufacturer part", "manufacturer part no", "manufacturer part nr",
        "manufacturer pn", "manufacturer no", "manufacturer number", "manufacture part number",
        "manufacturers part number", "mfr part number", "mfr part no", "mfr part", "mfr pn", "mfr no",
        "mfg part number", "mfg part no", "mfg part", "mfg pn", "mfg no", "mf pn", "manf no", "manf pn",
        "herstellernummer", "herstellerteilenummer", "herstellerartikelnummer", "référence fabricant",
        "réf fabricant", "厂家型号", "制造商编号", "メーカー型番", "型番",
    ]),
    (Role::Manufacturer, Fit::Plain, &[
        "manufacturer", "manufacturer name", "mfr", "mfg", "mf", "manf", "maker", "brand", "hersteller",
        "fabricant", "fabricante", "produttore", "fabrikant", "marque", "marca", "merk", "producent",
        "производитель", "品牌", "厂家", "制造商", "メーカー",
    ]),
    (Role::Unit, Fit::Plain, &[
        "unit", "units", "uom", "unit of measure", "unit of measurement", "measurement unit", "base unit",
        "qty unit", "component unit", "einheit", "me", "mengeneinheit", "unité", "unidad", "unidade", "unità",
        "um", "udm", "eenheid", "jednostka", "jm", "ед изм", "ед", "单位", "單位", "単位", "unidad de medida",
        "unidade de medida", "unité de mesure", "unità di misura", "maßeinheit", "единица измерения",
    ]),
    (Role::Amount, Fit::Plain, &[
        "amount",
    ]),
    (Role::Level, Fit::Plain, &[
        "level", "lvl", "bom level", "explosion level", "structure level", "indent", "indent level", "depth",
        "ebene", "stufe", "niveau", "nivel", "livello", "poziom", "уровень", "层级", "级别", "階層", "レベル",
    ]),
    (Role::Position, Fit::Plain, &[
        "item no", "item number", "item", "no", "nr", "n", "num", "number", "pos", "pos nr", "position",
        "posición", "posizione", "positie", "id", "index", "line", "line no", "row", "s no", "sr no", "sl no",
        "serial no", "lfd nr", "nr crt", "find no", "find number", "component", "objekt", "repère", "lp", "поз", "№ п/п",
        "item id", "序号", "项目号", "编号", "番号",
    ]),
    (Role::Parent, Fit::Plain, &[
        "parent", "parent asm", "parent assembly", "parent part", "parent part number", "parent pn",
        "parent number", "parent id", "parent item", "parent name", "übergeordnet", "übergeordnete baugruppe",
        "oberbaugruppe", "padre", "genitore", "ouder", "bovenliggend", "父件", "親品番",
    ]),
    (Role::Parent, Fit::Loose, &[
        "assembly", "assy", "assy pn", "assembly pn", "assy no", "assembly no", "assembly number",
        "assembly part number", "next assy", "next assembly", "subassembly", "used in", "used on", "part of",
        "belongs to", "baugruppe",
    ]),
    (Role::Path, Fit::Plain, &[
        "path", "assembly path", "bom path", "browser path", "hierarchy", "pfad", "chemin", "ruta", "percorso",
    ]),
    (Role::Designators, Fit::Plain, &[
        "designator", "designators", "refdes", "reference designator", "reference designators",
        "ref designator", "designador", "designadores", "bezeichner", "part references", "schematic reference", "позиционное обозначение", "位号", "位號",
    ]),
    (Role::Designators, Fit::Likely, &[
        "reference", "references", "ref", "refs", "parts", "part", "part reference", "customer reference",
        "customer no", "referenz", "referenzen", "referencias", "referencia", "riferimenti", "repère",
        "repères", "bauteile", "oznaczenie", "обозначение", "部品番号",
    ]),
    (Role::Dnp, Fit::Plain, &[
        "dnp", "dnf", "dni", "dnl", "do not populate", "do not place", "do not load", "do not fit",
        "do not install", "don't need", "dont need", "not needed", "do not mount", "not fitted", "no pop", "nicht bestücken", "exclude from bom",
        "excluded from bom", "不贴", "未実装",
    ]),
    (Role::Dnp, Fit::Likely, &[
        "fitted", "fit", "populate", "populated", "mounted", "in bom", "bestückt", "bestücken",
    ]),
    (Role::Supplier, Fit::Plain, &[
        "supplier", "supplier name", "provider", "vendor", "seller", "distributor", "dist", "shop", "store", "retailer",
        "lieferant", "händler", "bezugsquelle", "anbieter", "fournisseur", "vendeur", "proveedor", "tienda",
        "fornitore", "leverancier", "winkel", "fornecedor", "loja", "dostawca", "dodavatel", "sklep", "поставщик", "магазин",
        "供应商", "店铺", "購入先", "仕入先",
    ]),
    (Role::Supplier, Fit::Loose, &[
        "source", "source of materials", "where to buy",
    ]),
    (Role::Sku, Fit::Plain, &[
        "sku", "asin", "spn", "supplier part", "supplier part number", "supplier part no", "supplier pn",
        "vendor part number", "vendor part no", "vendor pn", "seller part number", "distributor part number",
        "distributor part no", "distributor pn", "dist part number", "stock code", "order code", "order number", "order no", "bestellnummer",
        "bestellnr", "référence fournisseur", "bestelnummer", "objednací číslo", "商品编号", "通販コード",
    ]),
    (Role::Sku, Fit::Likely, &[
        "lcsc", "lcsc no", "lcsc pn", "lcsc part", "lcsc part no", "lcsc part number", "jlcpcb part",
        "jlcpcb part no", "lscs part no", "digikey part", "mouser part", "digikey", "digikey no", "digikey pn", "digikey part no", "digikey part number",
        "mouser", "mouser no", "mouser pn", "mouser part no", "mouser part number", "farnell no",
        "farnell part number", "mcmaster no", "mcmaster part no", "mcmaster part number",
    ]),
    (Role::Price, Fit::Plain, &[
        "unit price", "unit cost", "price per unit", "cost per unit", "price/unit", "cost/unit", "price each",
        "cost each", "price per piece", "price per item", "cost per item", "price per part", "cost per part",
        "cost pp", "price pp", "einzelpreis", "stückpreis", "preis pro stück", "prix unitaire", "pu",
        "precio unitario", "precio unidad", "prezzo unitario", "stukprijs", "prijs per stuk", "preço unitário",
        "valor unitário", "cena jednostkowa", "цена за шт", "цена за единицу", "单价", "單價", "単価", "단가",
    ]),
    (Role::Price, Fit::Likely, &[
        "price", "prices", "cost", "costs", "pack price", "price per pack", "cost per pack", "preis", "packungspreis", "kosten",
        "prix", "coût", "precio", "coste", "costo", "prezzo", "prijs", "pris", "preço", "custo", "cena",
        "koszt", "цена", "ціна", "价格", "價格", "価格", "値段", "가격",
    ]),
    (Role::Price, Fit::Loose, &[
        "price per",
    ]),
    (Role::PackSize, Fit::Plain, &[
        "pack size", "pack qty", "pack quantity", "qty per pack", "quantity per pack", "qty/pack", "per pack",
        "pieces per pack", "pcs per pack", "units per pack", "package quantity", "package qty",
        "minimum pack quantity", "vpe", "verpackungseinheit", "packungsgröße", "conditionnement",
        "unidades por paquete", "confezione", "verpakking", "入数", "pkg qty", "pkg qnty", "pkg quantity", "pkg size",
        "quantity sold as",
    ]),
    (Role::MinOrder, Fit::Plain, &[
        "moq", "min", "minimum", "min quantity", "minimum quantity", "minimum qty", "break", "break qty", "price break",
        "ab menge", "min mult order qty", "min mult", "min order", "minimum order", "min qty", "min order qty", "minimum order quantity",
        "mindestbestellmenge", "起订量",
    ]),
    (Role::Currency, Fit::Plain, &[
        "currency", "währung", "devise", "moneda", "moeda", "valuta", "waluta", "валюта", "币种", "通貨",
    ]),
    (Role::Url, Fit::Plain, &[
        "url", "link", "links", "product link", "purchase link", "buy link", "web link", "website", "lien",
        "enlace", "collegamento", "ссылка", "链接", "购买链接", "リンク",
    ]),
    (Role::LineTotal, Fit::Plain, &[
        "line total", "total price", "total cost", "price total", "cost total", "extended price",
        "extended cost", "ext price", "ext cost", "line price", "line cost", "subtotal", "gesamtpreis",
        "gesamtkosten", "prix total", "coût total", "precio total", "prezzo totale", "preço total",
        "valor total", "importe", "montant", "сумма", "总价", "總價", "金额", "金額", "小计", "小計",
    ]),
    (Role::LineTotal, Fit::Loose, &[
        "total", "totals", "sum", "summe", "gesamt", "totale", "totaal", "ext", "extended", "amount", "razem", "suma", "value",
        "wert", "valor", "valeur", "wartość", "стоимость", "итого", "合计", "合計", "total amount",
    ]),
    (Role::PriceUnit, Fit::Plain, &[
        "price unit", "price per", "priced per", "per", "price basis", "pe", "preiseinheit",
    ]),
    (Role::Multiplier, Fit::Plain, &[
        "multiplier", "assembly multiplier", "assy multiplier", "number of assemblies", "no of assemblies",
        "# assemblies", "multiplikator", "anzahl baugruppen", "multiplicateur", "multiplicador", "mnożnik",
        "множитель", "倍数",
    ]),
    (Role::Assembly, Fit::Plain, &[
        "assembly", "assy", "assembly name", "subassembly", "module", "group", "section", "baugruppe", "gruppe",
        "ensemble", "conjunto", "zespół", "узел", "组件", "部件",
    ]),
    (Role::Assembly, Fit::Likely, &[
        "category", "kategorie", "rubrik", "catégorie", "categoría", "类别", "分类", "分類", "大項目",
    ]),
    (Role::Type, Fit::Plain, &[
        "type", "part type", "item type", "bom type", "row type", "kind", "typ", "art", "tipo", "тип", "类型",
        "種別",
    ]),
    (Role::Multiple, Fit::Plain, &[
        "multiple", "multiples", "order multiple", "order multiples", "increment", "step qty", "vielfaches", "递增量",
    ]),
    (Role::Available, Fit::Plain, &[
        "available", "availability", "avail", "qty available", "quantity available", "stock", "in stock", "stock qty",
        "verfügbar", "lagerbestand", "bestand", "disponible", "库存", "在庫",
    ]),
    (Role::LeadDays, Fit::Plain, &[
        "lead time", "lead days", "lead time days", "lead time weeks", "lead weeks", "factory lead time", "delivery time",
        "lieferzeit", "délai", "plazo de entrega", "交期", "納期",
    ]),
    (Role::Have, Fit::Plain, &[
        "have", "# have", "have it", "already have", "we have", "i have", "qty have", "owned", "already owned", "on hand",
        "in hand", "qty on hand", "quantity on hand", "vorhanden", "в наличии", "已有",
    ]),
];
