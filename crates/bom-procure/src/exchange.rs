//! The currency of an order, and what each shop's is worth in it.

use std::collections::BTreeSet;

use bom_core::{
    Diagnostic, Diagnostics, Quantity,
    text::{join, quoted},
};

use crate::{
    Request, codes,
    currency::{self, Currency, Sign},
    shops::Shop,
};

pub(crate) struct Exchange {
    pub(crate) currency: Option<String>,
    /// For each shop that is used: its currency, and what one unit of that is worth in the order's.
    pub(crate) rates: Vec<(Option<String>, Quantity)>,
}

/// What the request says.
struct Flags {
    currency: Option<String>,
    rates: Vec<(String, Quantity)>,
}

/// What is known of one shop's money.
struct Till<'a> {
    shop: &'a Shop<'a>,
    code: Option<String>,
    /// The sign, if nothing has settled it.
    doubt: Option<&'static Sign>,
    /// The rate that the source gives for it, or for another shop with its currency.
    stated_rate: Option<Quantity>,
}

struct Bureau<'a> {
    flags: Flags,
    /// Those of shops that are not used count too, since they say what stated rates are in.
    tills: Vec<Till<'a>>,
    used: &'a [usize],
    own: Option<String>,
    /// The currency that stated rates are in.
    base: Option<String>,
}

impl Exchange {
    pub(crate) fn new(
        shops: &[Shop],
        used: &[usize],
        request: &Request,
        warnings: &mut Diagnostics,
    ) -> Result<Self, Diagnostic> {
        let flags = Flags::of(request);
        let mut bureau = Bureau { tills: tills(shops, &flags), flags, used, own: None, base: None };
        bureau.choose_currencies();
        bureau.check_rates()?;
        let rates = bureau.used().map(|till| Some((till.code.clone(), bureau.rate(till)?))).collect::<Option<_>>();
        let rates = rates.ok_or_else(|| bureau.missing_rates())?;
        bureau.warn(warnings);
        Ok(Self { currency: bureau.own, rates })
    }
}

impl Flags {
    fn of(request: &Request) -> Self {
        let rates = request.rates.iter().map(|(code, rate)| (currency::spelled(code), *rate)).collect();
        Self { currency: request.currency.as_deref().map(currency::spelled), rates }
    }

    fn rate(&self, code: &str) -> Option<Quantity> {
        self.rates.iter().find(|(known, rate)| known == code && *rate > Quantity::ZERO).map(|&(_, rate)| rate)
    }

    fn names(&self, code: &str) -> bool {
        self.currency.as_deref() == Some(code) || self.rate(code).is_some()
    }

    /// The one currency that the flags can mean by a sign. A rate that no shop needs otherwise must be meant for it.
    fn settle(&self, sign: &Sign, shops: &[Shop]) -> Option<&'static str> {
        if self.names(sign.text) {
            return Some(sign.text);
        }
        let named: Vec<_> = sign.codes.iter().copied().filter(|code| self.names(code)).collect();
        let is_spare = |code: &&str| {
            self.rate(code).is_some() && !shops.iter().any(|shop| shop.currency == Currency::Code((*code).into()))
        };
        let spare: Vec<_> = named.iter().copied().filter(is_spare).collect();
        match (&named[..], &spare[..]) {
            (&[only], _) | (_, &[only]) => Some(only),
            _ => None,
        }
    }
}

fn tills<'a>(shops: &'a [Shop], flags: &Flags) -> Vec<Till<'a>> {
    let till = |shop: &'a Shop| {
        let stated_rate = shop.rate.filter(|&rate| rate > Quantity::ZERO);
        let (code, doubt) = match &shop.currency {
            Currency::Unstated => (None, None),
            Currency::Code(code) => (Some(code.as_str()), None),
            Currency::Doubtful(sign) => match flags.settle(sign, shops) {
                Some(code) => (Some(code), None),
                // With a rate of its own, it does not matter which currency it is.
                None if stated_rate.is_some() => (Some(sign.text), None),
                None => (Some(if sign.has_default { sign.codes[0] } else { sign.text }), Some(*sign)),
            },
        };
        Till { shop, code: code.map(Into::into), doubt, stated_rate }
    };
    let mut tills: Vec<_> = shops.iter().map(till).collect();
    let stated: Vec<_> = tills.iter().filter_map(|till| till.code.clone().zip(till.stated_rate)).collect();
    for till in tills.iter_mut().filter(|till| till.stated_rate.is_none() && till.doubt.is_none()) {
        till.stated_rate = stated.iter().find(|(code, _)| till.code.as_ref() == Some(code)).map(|&(_, rate)| rate);
    }
    tills
}

impl Till<'_> {
    /// The sign, if there can be no order until it is settled.
    fn question(&self) -> Option<&'static Sign> {
        self.doubt.filter(|sign| !sign.has_default)
    }

    fn certain_code(&self) -> Option<&str> {
        self.code.as_deref().filter(|_| self.question().is_none())
    }

    fn name(&self) -> String {
        quoted(&self.shop.supplier.id)
    }
}

impl<'a> Bureau<'a> {
    fn used(&self) -> impl Iterator<Item = &Till<'a>> {
        self.used.iter().map(|&at| &self.tills[at])
    }

    /// The currencies that stated rates may be in: those without one, or else those whose rate is 1.
    fn bases(&self) -> BTreeSet<&str> {
        let with = |rate| -> BTreeSet<_> {
            self.tills.iter().filter(|till| till.stated_rate == rate).filter_map(Till::certain_code).collect()
        };
        Some(with(None)).filter(|codes| !codes.is_empty()).unwrap_or_else(|| with(Some(Quantity::ONE)))
    }

    fn choose_currencies(&mut self) {
        let is_unflagged = |code: &&str| self.flags.rate(code).is_none();
        let bases = self.bases();
        let unflagged = || self.used().filter_map(Till::certain_code).filter(is_unflagged);
        let evident = self.flags.currency.as_deref().or_else(|| unflagged().find(|code| bases.contains(code)));
        let base = evident
            .filter(|code| bases.contains(code))
            .or_else(|| bases.iter().copied().find(is_unflagged))
            .or(bases.first().copied());
        // Every shop that is used may have a rate, given for the sake of one that is not.
        let is_uniform = self.used().map(|till| &till.code).collect::<BTreeSet<_>>().len() == 1;
        let rated = unflagged().next().and_then(|first| match base {
            Some(base) => Some(base).filter(is_unflagged).or(Some(first)),
            None => is_uniform.then_some(first),
        });
        let own = evident.or(rated).map(Into::into);
        self.base = base.map(Into::into);
        self.own = own;
    }

    fn check_rates(&self) -> Result<(), Diagnostic> {
        for (code, rate) in &self.flags.rates {
            let problem = if self.own.as_ref() == Some(code) && *rate != Quantity::ONE {
                "is the order's own currency, so its rate is 1"
            } else if self.flags.rates.iter().any(|other| other.0 == *code && other.1 != *rate) {
                "has two rates"
            } else {
                continue;
            };
            let fault = codes::REQUEST.says(format!("{} {problem}", quoted(code)));
            return Err(fault.with_help("pass one `--rate` for each other currency"));
        }
        Ok(())
    }

    /// The rate of a currency that needs none of the source's.
    fn direct_rate(&self, code: &str) -> Option<Quantity> {
        if self.own.as_deref() == Some(code) { Some(Quantity::ONE) } else { self.flags.rate(code) }
    }

    /// What one unit of the base is worth in the order's currency.
    fn base_rate(&self) -> Option<Quantity> {
        let inverse = || {
            let mut in_own = self.tills.iter().filter(|till| till.code.is_some() && till.code == self.own);
            Quantity::ONE.over(in_own.find_map(|till| till.stated_rate)?).ok()
        };
        match &self.base {
            Some(base) => self.direct_rate(base).or_else(inverse),
            None => inverse().or(Some(Quantity::ONE)),
        }
    }

    fn relies_on_stated_rate(&self, till: &Till) -> bool {
        till.stated_rate.is_some() && till.code.as_deref().and_then(|code| self.direct_rate(code)).is_none()
    }

    fn rate(&self, till: &Till) -> Option<Quantity> {
        if self.relies_on_stated_rate(till) {
            return till.stated_rate?.times(self.base_rate()?).ok();
        }
        match till.code.as_deref() {
            None => Some(Quantity::ONE),
            Some(_) if till.question().is_some() => None,
            Some(code) => self.direct_rate(code).or_else(|| self.base_rate().filter(|_| till.code == self.base)),
        }
    }

    /// Whether naming one of a sign's currencies might leave it open which one the sign is.
    fn is_contested(&self, sign: &Sign) -> bool {
        let is_stated = |code: &str| self.tills.iter().any(|till| till.shop.currency == Currency::Code(code.into()));
        sign.codes.iter().any(|code| self.flags.names(code) || is_stated(code))
    }

    /// All the flags about money that an order in `own` needs, with the `lacking` rates left open.
    fn suggested_flags<'c>(&self, own: &str, lacking: impl IntoIterator<Item = &'c str>) -> String {
        let given = self.flags.rates.iter().map(|(code, rate)| format!(" --rate {code}={rate:#}"));
        let open = lacking.into_iter().map(|code| format!(" --rate {code}=…"));
        format!("`--currency {own}{}`", given.chain(open).collect::<String>())
    }

    /// The currency whose rate would give a shop one.
    fn lacking<'t>(&'t self, till: &'t Till) -> Option<&'t str> {
        match till.doubt {
            _ if self.relies_on_stated_rate(till) => self.base.as_deref().or(till.code.as_deref()),
            Some(sign) if self.is_contested(sign) => Some(sign.text),
            Some(sign) => Some(sign.codes[0]),
            None => till.code.as_deref(),
        }
    }

    fn missing_rates(&self) -> Diagnostic {
        let stuck: Vec<_> = self.used().filter(|till| self.rate(till).is_none()).collect();
        let mut lacking: BTreeSet<_> = stuck.iter().filter_map(|till| self.lacking(till)).collect();
        let own = self.own.as_deref().or_else(|| lacking.pop_first()).unwrap_or_default();
        let fault = match stuck.iter().find_map(|till| Some((till, till.question()?))) {
            Some((till, sign)) => {
                let meanings = join(sign.codes, "or");
                let message = format!("{} charges in `{}`, which may be {meanings}", till.name(), sign.text);
                codes::WHICH_CURRENCY.says(message)
            }
            None => {
                let lacking = join(&lacking, "and");
                codes::NO_RATE.says(format!("the total is in {own}, and there is no rate for {lacking}"))
            }
        };
        let mut help = format!("pass {}", self.suggested_flags(own, lacking.iter().copied()));
        if !lacking.is_empty() {
            help += &format!(", with what one of each is worth in {own}");
        }
        if let Some(sign) = stuck.iter().filter_map(|till| till.doubt).find(|sign| !self.is_contested(sign)) {
            let others = join(&sign.codes[1..], "or");
            help += &format!("; write {others} for {} if `{}` means that", sign.codes[0], sign.text);
        }
        fault.at(stuck.first().and_then(|till| till.shop.supplier.span.as_ref())).with_help(help)
    }

    fn warn(&self, warnings: &mut Diagnostics) {
        warnings.extend(self.default_taken());
        warnings.extend(self.currency_assumed());
        warnings.extend(self.base_assumed());
        for till in self.used().filter(|till| till.shop.rate.is_some_and(|rate| rate <= Quantity::ZERO)) {
            let warning = codes::UNUSABLE_TERM.says(format!("`rate` of {} has no effect", till.name()));
            warnings.push(warning.at(&till.shop.supplier.span).with_help("write a number above 0"));
        }
        // One list of rates may serve many orders, so only what looks like a slip is worth a word.
        let is_used = |code: &String| self.tills.iter().any(|till| till.code.as_ref() == Some(code));
        for (code, _) in self.flags.rates.iter().filter(|(code, _)| !currency::is_known(code) && !is_used(code)) {
            let warning = codes::UNUSABLE_TERM.says(format!("the rate of {} has no effect", quoted(code)));
            warnings.push(warning.with_help("name a supplier's currency, by its three letters"));
        }
    }

    fn default_taken(&self) -> Option<Diagnostic> {
        let (till, sign) = self.used().find_map(|till| Some((till, till.doubt?)))?;
        let message = format!("{} charges in `{}`, which is taken for {}", till.name(), sign.text, sign.codes[0]);
        let own = self.own.as_deref().unwrap_or(sign.codes[0]);
        let help = if own == sign.codes[0] && !self.is_contested(sign) {
            format!("pass {}", join(sign.codes.iter().map(|code| self.suggested_flags(code, [])), "or"))
        } else {
            format!("pass {}, with what one is worth in {own}", self.suggested_flags(own, [sign.text]))
        };
        Some(codes::ASSUMED_CURRENCY.says(message).at(&till.shop.supplier.span).with_help(help))
    }

    fn currency_assumed(&self) -> Option<Diagnostic> {
        self.used().find(|till| till.code.is_some())?;
        let silent: Vec<_> = self.used().filter(|till| till.code.is_none() && till.stated_rate.is_none()).collect();
        let message = format!(
            "the prices of {} have no currency, and are taken to be in {}",
            join(silent.iter().map(|till| till.name()), "and"),
            self.own.as_deref().unwrap_or("that of the total"),
        );
        let warning = codes::ASSUMED_CURRENCY.says(message).at(&silent.first()?.shop.supplier.span);
        Some(warning.with_help("give the supplier a `currency`, or write the currency beside its prices"))
    }

    fn base_assumed(&self) -> Option<Diagnostic> {
        let till = self.used().find(|till| self.relies_on_stated_rate(till))?;
        let bases = Some(self.bases()).filter(|bases| bases.len() > 1)?;
        let message = format!(
            "the rate of {} is taken to be in {}, but suppliers without a rate charge in {}",
            till.name(),
            self.base.as_ref()?,
            join(bases, "and"),
        );
        let warning = codes::ASSUMED_CURRENCY.says(message).at(&till.shop.supplier.span);
        Some(warning.with_help("give a `rate` to the suppliers of all currencies but one"))
    }
}
