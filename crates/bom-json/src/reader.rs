//! What is kept while a graph is read.

use bom_core::{Builder, Diagnostics};

use crate::{
    codes,
    node::{Node, Object, Read},
};

pub(crate) struct Reader {
    pub(crate) is_newer: bool,
    pub(crate) builder: Builder,
    pub(crate) faults: Diagnostics,
}

impl Reader {
    pub(crate) fn check_keys(&mut self, object: &Object, known: &[&str]) {
        let code = if self.is_newer { &codes::NEWER_KEY } else { &codes::INVALID };
        self.faults.extend(object.unknown(known).map(|(message, at, help)| code.says(message).at(&at).with_help(help)));
    }

    pub(crate) fn object<'a>(&mut self, node: Node<'a>, known: &[&str]) -> Read<Object<'a>> {
        let object = node.object()?;
        self.check_keys(&object, known);
        Ok(object)
    }

    /// The entries of a list that can be read. The others are reported.
    pub(crate) fn each<T>(&mut self, object: &Object, key: &str, read: impl Fn(&mut Self, Node) -> Read<T>) -> Vec<T> {
        let nodes = self.faults.keep(object.or_default(key, Node::list)).unwrap_or_default();
        let entry = |node: Node| {
            let outcome = node.unfolded(|node| read(self, node));
            self.faults.keep(outcome)
        };
        nodes.into_iter().filter_map(entry).collect()
    }
}
