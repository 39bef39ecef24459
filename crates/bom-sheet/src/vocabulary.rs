//! What column headers mean, in English, German, French, Spanish, Italian and Dutch and in the exports of CAD programs.

use std::sync::LazyLock;

use foldhash::HashMap;
use unicode_normalization::UnicodeNormalization;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Role {
    Name,
    Value,
    Description,
    PartNumber,
    Mpn,
    Quantity,
    Unit,
    /// The sum of the pieces' sizes, beside their count.
    Amount,
    Level,
    Position,
    Parent,
    Path,
    Designators,
    Dnp,
    Manufacturer,
    Supplier,
    Sku,
    Price,
    PackSize,
    MinOrder,
    Currency,
    Url,
}

impl Role {
    pub(crate) const ALL: [Self; 22] = {
        use Role::*;
        [
            Name,
            Value,
            Description,
            PartNumber,
            Mpn,
            Quantity,
            Unit,
            Amount,
            Level,
            Position,
            Parent,
            Path,
            Designators,
            Dnp,
            Manufacturer,
            Supplier,
            Sku,
            Price,
            PackSize,
            MinOrder,
            Currency,
            Url,
        ]
    };

    /// Where a row's name comes from, the best first.
    pub(crate) const NAMING: [Self; 5] = [Self::Name, Self::Value, Self::Description, Self::PartNumber, Self::Mpn];

    pub(crate) fn name(self) -> &'static str {
        [
            "name",
            "value",
            "description",
            "part-number",
            "mpn",
            "quantity",
            "unit",
            "amount",
            "level",
            "position",
            "parent",
            "path",
            "designators",
            "dnp",
            "manufacturer",
            "supplier",
            "sku",
            "price",
            "pack-size",
            "min-order",
            "currency",
            "url",
        ][self as usize]
    }
}

pub(crate) const PLAIN: u8 = 9;
/// A header that only contains a word for its role.
pub(crate) const QUALIFIED: u8 = 2;

/// Each role with a rank, and the headers of that rank in the form that [`folded`] gives, without spaces. A header may
/// have several roles; the contents of its column then decide.
const HEADERS: &[(Role, u8, &str)] = &[
    (
        Role::Quantity,
        PLAIN,
        "qty quantity quantities qnty qnt qtty quant quan quanity quantiy qt qtd count pcs pieces menge anzahl anz stuck stueck stk stck stuckzahl stueckzahl quantite quantites qte cantidad cant ctd quantita qta aantal hoeveelheid quantidade stuks pezzi piezas 数量 количество колво",
    ),
    (
        Role::Quantity,
        6,
        "qtyperpcb quantityperpcb qtyperboard quantityperboard qtyboard qtypcb qtyperunit quantityperunit qtyper quantityper qtyperassembly qtyneeded quantityneeded neededqty qtyrequired quantityrequired requiredqty requiredquantity qtyreq qtyreqd itemqty itemquantity bomqty defaultqty numberofparts noofparts benotigtemenge bedarf",
    ),
    (
        Role::Quantity,
        4,
        "amount amt nombre nb nbre nbr unidades uds needed required req stock instock onhand bestand howmany numberneeded numberrequired",
    ),
    (Role::Quantity, 1, "units number num no n q"),
    (
        Role::Name,
        PLAIN,
        "name partname itemname componentname productname bezeichnung benennung artikelbezeichnung bauteilname teilename nom designation denominacion nombre nome denominazione naam benaming 名称 наименование",
    ),
    (
        Role::Name,
        6,
        "part parts item items component components product article artikel bauteil bauteile teil teile komponente produkt was gegenstand piece composant composants produit element componente componentes pieza articulo producto elemento articolo pezzo prodotto onderdeel onderdelen title what thing libelle",
    ),
    (Role::Value, PLAIN, "value val wert valeur valor valore waarde partvalue"),
    (Role::Value, 6, "comment"),
    (
        Role::Description,
        PLAIN,
        "description desc descr partdescription itemdescription beschreibung descripcion descrizione omschrijving beschrijving descricao descriptif",
    ),
    (
        Role::PartNumber,
        PLAIN,
        "partnumber partno partnr partnum pn partid ipn internalpartnumber itemcode partcode teilenummer teilenr sachnummer materialnummer numerodepiece nodepiece ndepiece numerodepieza numerodeparte codigo codice numeroparte onderdeelnummer",
    ),
    (
        Role::PartNumber,
        5,
        "id reference ref referencia riferimento referentie artikelnummer artikelnr artnr itemnumber itemno code",
    ),
    (
        Role::Mpn,
        PLAIN,
        "mpn manufacturerpartnumber manufacturerpart manufacturerpartno manufacturerpartnr manufacturerpn manufacturerno manufacturernumber mfrpartnumber mfrpartno mfrpart mfrpn mfrno mfgpartnumber mfgpartno mfgpart mfgpn mfpn manfno manfpn herstellernummer herstellerteilenummer herstellerartikelnummer referencefabricant reffabricant",
    ),
    (
        Role::Manufacturer,
        PLAIN,
        "manufacturer manufacturername mfr mfg mf manf maker brand hersteller fabricant fabricante produttore fabrikant marque marca merk",
    ),
    (
        Role::Unit,
        PLAIN,
        "unit units uom unitofmeasure unitofmeasurement measurementunit baseunit qtyunit einheit me mengeneinheit unite unidad unita um udm eenheid",
    ),
    (Role::Amount, PLAIN, "amount"),
    (Role::Level, PLAIN, "level lvl bomlevel indent indentlevel depth ebene stufe niveau nivel livello"),
    (
        Role::Position,
        PLAIN,
        "itemno itemnumber item no nr n num number pos posnr position posicion posizione positie id index line lineno row sno srno slno serialno lfdnr findno component objekt repere",
    ),
    (
        Role::Parent,
        PLAIN,
        "parent parentasm parentassembly parentpart parentpartnumber parentid parentitem parentname ubergeordnet ubergeordnetebaugruppe oberbaugruppe padre genitore ouder bovenliggend",
    ),
    (Role::Path, PLAIN, "path assemblypath bompath hierarchy pfad chemin ruta percorso"),
    (
        Role::Designators,
        PLAIN,
        "designator designators refdes referencedesignator referencedesignators designador designadores",
    ),
    (
        Role::Designators,
        6,
        "reference references ref refs parts part referenz referenzen referencias referencia riferimenti repere reperes bauteile",
    ),
    (Role::Dnp, PLAIN, "dnp dnf dni donotpopulate donotplace donotload donotfit donotinstall nichtbestucken"),
    (
        Role::Supplier,
        PLAIN,
        "supplier suppliername provider vendor seller distributor shop store retailer lieferant handler bezugsquelle anbieter fournisseur vendeur proveedor tienda fornitore leverancier winkel",
    ),
    (Role::Supplier, 4, "source wheretobuy"),
    (
        Role::Sku,
        PLAIN,
        "sku spn supplierpart supplierpartnumber supplierpartno supplierpn vendorpartnumber vendorpartno vendorpn sellerpartnumber distributorpartnumber ordercode ordernumber orderno bestellnummer bestellnr referencefournisseur bestelnummer",
    ),
    (
        Role::Sku,
        6,
        "lcsc lcscpart lcscpartno lcscpartnumber jlcpcbpart jlcpcbpartno digikey digikeypn digikeypartnumber mouser mouserpn mouserpartnumber",
    ),
    (
        Role::Price,
        PLAIN,
        "unitprice unitcost priceperunit costperunit priceeach costeach priceperpiece priceperitem costperitem einzelpreis stuckpreis preisprostuck prixunitaire pu preciounitario preciounidad prezzounitario stukprijs prijsperstuk",
    ),
    (Role::Price, 7, "packprice priceperpack costperpack packungspreis"),
    (Role::Price, 6, "price cost preis kosten prix cout precio coste costo prezzo prijs"),
    (
        Role::PackSize,
        PLAIN,
        "packsize packqty packquantity qtyperpack quantityperpack perpack piecesperpack pcsperpack unitsperpack packagequantity minimumpackquantity pe preiseinheit vpe verpackungseinheit packungsgroße conditionnement unidadesporpaquete confezione verpakking",
    ),
    (Role::MinOrder, PLAIN, "moq minorder minimumorder minqty minorderqty minimumorderquantity mindestbestellmenge"),
    (Role::Currency, PLAIN, "currency wahrung devise moneda valuta"),
    (Role::Url, PLAIN, "url link links productlink purchaselink buylink weblink website lien enlace collegamento"),
];

const QUANTITY_WORDS: &str = "qty qnty quantity menge anzahl stuckzahl quantite qte cantidad quantita aantal";
/// With one of these, a quantity is of something other than what the machine needs.
const OTHER_QUANTITIES: &str =
    "pack package min minimum max stock inventory hand available spare spares price cost lager bestand";
/// A column with one of these words belongs to the row, not to the item, and so does not tell items apart.
pub(crate) const ROW_WORDS: &str = "qty qnty quantity menge anzahl total subtotal sum summe gesamt gesamtpreis totale totaal extended ext cost price preis prix precio prezzo prijs importe montant";
pub(crate) const REMARK_WORDS: &str = "note notes remark remarks comments bemerkung bemerkungen anmerkung kommentar remarque remarques notas observaciones opmerking opmerkingen used usage purpose location section category assembly baugruppe";
pub(crate) const TOTAL_WORDS: &str = "total totals subtotal sub grand sum summe zwischensumme gesamt gesamtsumme gesamtpreis gesamtkosten sous somme suma totale subtotale totaal subtotaal";
/// What may follow a word for a total in the label of a totals row.
pub(crate) const TOTALLED_WORDS: &str =
    "of all cost costs price parts items components count quantity qty pieces amount general teile usd eur";
pub(crate) const ON_HAND: &str = "stock instock onhand qtyonhand quantityonhand stockqty qtyinstock available have inventory bestand lagerbestand voorraad";
pub(crate) const PIECE_WORDS: &str = "x n nr cad pzs und pc pcs pce pces piece pieces ea each unit units item items no nos off qty st stk stck stuck stueck u un ud uds unidad unidades pz pza pzas pezzo pezzi stuk stuks unite unites 个 шт";

/// The words of a text in small letters, without accents or punctuation. `#` reads as `no`.
pub(crate) fn folded(text: &str) -> Vec<String> {
    let plain: String = text
        .nfd()
        .filter(|&c| !unicode_normalization::char::is_combining_mark(c) && c != '.')
        .flat_map(char::to_lowercase)
        .collect();
    plain
        .replace('#', " no ")
        .replace(['°', 'º'], " ")
        .split(|c: char| !c.is_alphanumeric())
        .filter(|word| !word.is_empty())
        .map(Into::into)
        .collect()
}

pub(crate) fn is_among(word: &str, list: &str) -> bool {
    list.split(' ').any(|known| known == word)
}

/// The roles that a header may have, each with its rank.
pub(crate) fn meanings(header: &str) -> Vec<(Role, u8)> {
    static INDEX: LazyLock<HashMap<&str, Vec<(Role, u8)>>> = LazyLock::new(|| {
        let mut index = HashMap::<_, Vec<_>>::default();
        HEADERS.iter().for_each(|&(role, rank, names)| {
            names.split(' ').for_each(|name| index.entry(name).or_default().push((role, rank)))
        });
        index
    });
    if header.is_empty() || header.len() > 80 {
        return Vec::new();
    }
    let words = folded(header);
    let lowered =
        |text: &str| Some(INDEX.get(&*folded(text).concat())?.iter().map(|&(role, rank)| (role, rank - 1)).collect());
    let has = |list| words.iter().any(|word| is_among(word, list));
    let is_other_quantity = has(QUANTITY_WORDS) && has(OTHER_QUANTITIES);
    // `Price (EUR)`, `Supplier 1` and `Qty / Menge` are their first words, at a lower rank.
    let start = header.split(['(', '[', '\n']).next().unwrap_or_default().trim_end_matches(['1', ' ', '_']);
    let by_start = || lowered(start).or_else(|| lowered(start.split_once('/')?.0)).filter(|_| !is_other_quantity);
    let by_word = || match () {
        _ if has(QUANTITY_WORDS) && !is_other_quantity && words.len() < 6 => vec![(
            Role::Quantity,
            QUALIFIED + u8::from(!has(TOTAL_WORDS) && !has("order buy build extended ext purchase")),
        )],
        _ if has("price cost preis prix precio prezzo prijs")
            && !has(TOTAL_WORDS)
            && !has("extended ext shipping line") =>
        {
            vec![(Role::Price, QUALIFIED)]
        }
        _ if has("link url") && words.len() < 4 => vec![(Role::Url, QUALIFIED)],
        _ => Vec::new(),
    };
    INDEX.get(&*words.concat()).cloned().or_else(by_start).unwrap_or_else(by_word)
}

pub(crate) fn is_total_word(word: &str) -> bool {
    is_among(word, TOTAL_WORDS) && !is_among(word, "sub grand sous")
}
