//! The names, numbers and links that a line is ordered by.

use bom_core::{
    Attributes, Item, Offer,
    identity::{UNNAMED_SHOP, shop_in, shop_key},
    text::natural_cmp,
};

use crate::{
    Label,
    catalogue::Catalogue,
    needs::Need,
    shop_numbers::{host_or_name, shop_numbers, text},
};

fn link(attributes: &Attributes) -> Option<String> {
    text(attributes, "url").or_else(|| text(attributes, "link"))
}

impl Label {
    /// What the items of `needs` say, for the shop with this key.
    pub(crate) fn of_parts(needs: &[&Need], shop: &str) -> Self {
        let mut names: Vec<_> = needs.iter().map(|need| need.item().name()).collect();
        names.dedup();
        let mut label = Self { name: names.join(", "), designators: designators(needs), ..Self::default() };
        // The numbers of one part do not describe a pack that serves others too.
        if let [need] = needs {
            let stated = |name| need.members.iter().find_map(|item| text(item.attributes(), name));
            let is_from_here = |item: &&Item| {
                text(item.attributes(), "supplier").is_none_or(|name| shop_key(host_or_name(&name)) == shop)
            };
            let may_lead_here = |url: &String| {
                shop_in(host_or_name(url))
                    .is_none_or(|other| shop_key(other) == shop || shop_in(shop) == Some(other) || shop == UNNAMED_SHOP)
            };
            label.manufacturer = stated("manufacturer");
            label.mpn = stated("mpn");
            let mut numbers = need.members.iter().copied().flat_map(shop_numbers);
            label.sku = numbers.find(|number| shop_key(&number.shop) == shop).map(|number| number.sku);
            label.url =
                need.members.iter().filter(is_from_here).filter_map(|item| link(item.attributes())).find(may_lead_here);
        }
        label
    }

    /// What the offers of an article say, the one that is taken first, and else what the `needs` do.
    pub(crate) fn of_article(article: usize, taken: &Offer, needs: &[&Need], catalogue: &Catalogue) -> Self {
        let article = &catalogue.articles[article];
        let mut own = Self::of_parts(needs, &catalogue.shops[article.shop].key);
        if !article.procurable.kit.is_empty() {
            own.name.clone_from(&article.procurable.id);
        }
        let offered = || needs.iter().flat_map(|need| catalogue.offered(need.item()));
        // The part's own number and link could be those of another pack, or of another shop.
        if offered().filter(|other| other.shop == article.shop).count() > 1 {
            own.sku = None;
        }
        if offered().count() > 1 {
            own.url = None;
        }
        let sources = || {
            let others = article.offers.iter().flat_map(|(offer, pack)| [&offer.attributes, &pack.attributes]);
            [&taken.attributes].into_iter().chain(others)
        };
        let stated = |name| sources().find_map(|attributes| text(attributes, name));
        Self {
            name: stated("name").unwrap_or(own.name),
            manufacturer: stated("manufacturer").or(own.manufacturer),
            mpn: stated("mpn").or(own.mpn),
            sku: stated("sku").or(own.sku),
            url: sources().find_map(link).or(own.url),
            designators: own.designators,
        }
    }
}

fn designators(needs: &[&Need]) -> Vec<String> {
    let mut all = Vec::new();
    for list in needs.iter().flat_map(|need| &need.members).filter_map(|item| text(item.attributes(), "designators")) {
        let words = list.split(|c: char| c.is_whitespace() || matches!(c, ',' | ';' | '|'));
        all.extend(words.filter(|word| !word.is_empty()).map(String::from));
    }
    all.sort_by(|a, b| natural_cmp(a, b));
    all.dedup();
    all
}
