bom_core::declare_codes! {
    /// Suppliers charge in different currencies, and prices cannot be compared without a rate. `--currency EUR --rate
    /// USD=0.92` totals in EUR, with 1 USD worth 0.92 EUR.
    pub(crate) NO_RATE = Error "order-no-rate";
    /// A supplier's prices are in `kr`, which is the sign of several currencies. `--currency SEK` or `--rate SEK=0.09`
    /// says which, and `--rate kr=0.09` gives its worth without saying.
    pub(crate) WHICH_CURRENCY = Error "order-which-currency";
    /// A piece is longer than every bar on offer, and lengths are cut, never joined. Offer a longer bar or a reel, or
    /// split the piece in the design.
    pub(crate) TOO_LONG = Error "order-too-long";
    /// `--without` names no supplier, `--make` nothing in this machine, a currency has two rates, or the stock of
    /// a measured item lacks its unit or has one of another kind.
    pub(crate) REQUEST = Error "order-request";
    /// The total is incomplete: a part has no offer, or none within `--within`, or the shops have too few of it, or it
    /// has a shop's number and no price. Give it an offer, or mark it `[diy]`.
    pub(crate) UNSOURCED = Warning "order-unsourced";
    /// The cost is incomplete: a part has neither an offer nor a numeric `price`, and is not marked `[diy]`. Every
    /// assembly above it is marked too. The `price` of an assembly does not stand in for its contents; an offer does.
    pub(crate) UNPRICED = Warning "cost-unpriced";
    /// `cost` prices lengths by their sum, and has taken a bar that is shorter than one of the pieces. An order would
    /// need a longer bar, which may cost more.
    pub(crate) SHORT_BAR = Warning "cost-short-bar";
    /// `can-build` has no answer, since the machine needs nothing from stock: all its parts are made, or it has none.
    pub(crate) NOTHING_TO_STOCK = Error "nothing-to-stock";
    /// A row of the stock matches no item of the source by id, name or `mpn`, and so saves nothing.
    pub(crate) UNKNOWN_STOCK = Warning "order-unknown-stock";
    /// The stock of a measured item is a bare number, and is taken as so many pieces of the size that the machine needs.
    /// If it is an amount, write its unit.
    pub(crate) UNSIZED_STOCK = Warning "order-unsized-stock";
    /// `have-count` or `have-amount` saves nothing: it is not a number from 0, stands on an entry and not on the item,
    /// or is an amount of an item that is only counted.
    pub(crate) UNUSABLE_STOCK = Warning "order-unusable-stock";
    /// The total rests on a guess about money: a supplier names no currency while others do, `¥` is taken for CNY, or
    /// a supplier's `rate` could be in either of two currencies.
    pub(crate) ASSUMED_CURRENCY = Warning "order-assumed-currency";
    /// An offer is taken that was probably not meant to be: that of a choice, in place of its alternatives' own, or a
    /// sheet's price without a shop, which has no shipping.
    pub(crate) DOUBTFUL_OFFER = Warning "order-doubtful-offer";
    /// Two suppliers have nearly the same name, or one name and different terms. If they are one shop, the order pays
    /// its shipping twice and misses its price breaks.
    pub(crate) NEAR_SUPPLIERS = Warning "order-near-suppliers";
    /// A term has no effect: `multiple`, `available`, `lead-days` or `rate` is a number that it cannot be, `--rate`
    /// names no currency, or `--within` is given where no offer has a lead time.
    pub(crate) UNUSABLE_TERM = Warning "order-unusable-term";
}
