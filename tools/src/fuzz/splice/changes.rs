//! The small changes by which a program grows. Most of them leave it invalid, which does no harm.

use std::collections::BTreeMap;
use std::ops::Range;

use fastrand::Rng;
use rungs_framework::Source;

use super::stock::Stock;
use crate::syntax::{Edit, Node, Syntax, indentation, with_separator};

/// Numbers at which something tends to change.
const EDGES: [u64; 8] = [0, 1, 2, 127, 256, 32_767, 65_536, 2_147_483_647];

pub struct Changes<'a> {
    pub host: &'a Syntax,
    /// A fault tends to need several things in one place, so half of the changes touch these bytes.
    pub focus: Range<usize>,
    pub stock: &'a Stock,
    pub rng: &'a mut Rng,
}

impl<'a> Changes<'a> {
    /// The host and its input, after one change.
    pub fn any(mut self, input: &str) -> Option<(Source, String)> {
        let edit = match self.rng.u8(..32) {
            0..11 => self.wrap(),
            11..17 => self.replace(),
            17..23 => self.insert(),
            23..27 => self.rename(),
            27 => self.merge_names(),
            28 => self.swap(),
            29 | 30 => self.renumber(),
            _ => return Some((Source::new("", &self.host.text), self.other_input(input))),
        };
        Some((Source::new("", edit?.apply(&self.host.text)), input.to_owned()))
    }

    /// Puts a piece in a node's place.
    fn replace(&mut self) -> Option<Edit> {
        let site = self.node()?;
        let (donor, piece) = self.piece(site.kind)?;
        Some(Edit::replace(site.range.clone(), self.fitted(donor, piece, site, None)))
    }

    /// Puts a piece round a node, which takes the place of one of the piece's own.
    fn wrap(&mut self) -> Option<Edit> {
        let site = self.node()?;
        let (donor, piece) = self.piece(site.kind)?;
        // A deep hole takes the node into another scope, loop or function.
        let is_deep = self.rng.bool();
        let holes = if is_deep { parts(donor, piece) } else { donor.nearest(piece, site.kind) };
        let holes = holes.into_iter().filter(|hole| hole.kind == site.kind);
        let hole = self.rng.choice(Vec::from_iter(holes))?;
        Some(Edit::replace(site.range.clone(), self.fitted(donor, piece, site, Some(hole))))
    }

    /// Puts a piece beside a node, as one more item of a list. It may be that node again.
    fn insert(&mut self) -> Option<Edit> {
        let (host, site) = (self.host, self.node()?);
        let (donor, piece) =
            if self.rng.u8(..4) == 0 { (host, site) } else { self.piece(site.kind)? };
        let (old, new) = (&host.text[site.range.clone()], self.fitted(donor, piece, site, None));
        let own = with_separator(&host.text, site.range.clone()).next()?;
        let separator = [own.start..site.range.start, site.range.end..own.end];
        let separator = separator.map(|side| host.text[side].trim()).concat();
        let separator = match &*separator {
            "" if self.rng.u8(..4) == 0 => ";",
            found => found,
        };
        let line = indentation(&host.text, site.range.start);
        let gap = if host.text[..site.range.start].ends_with(&format!("\n{line}")) {
            format!("{separator}\n{line}")
        } else {
            format!("{separator} ")
        };
        let both = if self.rng.bool() { [old, &new] } else { [&new, old] };
        Some(Edit::replace(site.range.clone(), both.join(&gap)))
    }

    /// Swaps two children of a node.
    fn swap(&mut self) -> Option<Edit> {
        let host = self.host;
        let siblings = &host.nodes[self.node()?.parent?].children;
        let pair = self.rng.choice(siblings.windows(2))?;
        let [one, other] = [pair[0], pair[1]].map(|child| host.nodes[child].range.clone());
        let [first, second] = [&one, &other].map(|range| host.text[range.clone()].to_owned());
        (one.end <= other.start).then(|| Edit(vec![(one, second), (other, first)]))
    }

    /// Puts another name in the place of one.
    fn rename(&mut self) -> Option<Edit> {
        let (_, place) = self.name()?;
        Some(Edit::replace(place.clone(), self.name_for(self.owner(&place)?)?))
    }

    /// Gives a name the spelling of an earlier one throughout, so that it may hide that.
    fn merge_names(&mut self) -> Option<Edit> {
        let (name, _) = self.name()?;
        let places = self.host.names().remove(name)?;
        let other = self.name_for(self.owner(&places[0])?)?;
        Some(Edit(places.into_iter().map(|place| (place, other.to_owned())).collect()))
    }

    fn renumber(&mut self) -> Option<Edit> {
        let (_, place) = self.rng.choice(Vec::from_iter(self.host.numbers()))?;
        let is_small = self.rng.u8(..4) > 0;
        let number = if is_small { self.rng.u64(..12) } else { self.rng.choice(EDGES)? };
        Some(Edit::replace(place, number.to_string()))
    }

    fn other_input(&mut self, input: &str) -> String {
        let first = (0..self.rng.u8(1..4)).map(|_| format!("{} ", self.rng.i8(-3..12)));
        first.collect::<String>() + input
    }

    fn node(&mut self) -> Option<&'a Node> {
        let nodes = self.host.nodes.iter().filter(|node| !node.range.is_empty());
        self.pick(nodes.collect(), |node| &node.range)
    }

    fn name(&mut self) -> Option<(&'a str, Range<usize>)> {
        self.pick(self.names(self.host), |(_, place)| place)
    }

    fn pick<T>(&mut self, mut all: Vec<T>, place: impl Fn(&T) -> &Range<usize>) -> Option<T> {
        let is_near = |it: &T| place(it).start < self.focus.end && self.focus.start < place(it).end;
        if self.rng.bool() && all.iter().any(is_near) {
            all.retain(is_near);
        }
        self.rng.choice(all)
    }

    /// A node of this kind from the samples, or now and then from the host itself.
    fn piece(&mut self, kind: usize) -> Option<(&'a Syntax, &'a Node)> {
        match self.rng.u8(..5) {
            0 => {}
            1 if let Some(actor) = self.stock.actor(kind, self.rng) => return Some(actor),
            _ => return self.stock.piece(kind, self.rng),
        }
        let alike = self.host.nodes.iter().filter(|it| it.kind == kind && !it.range.is_empty());
        Some((self.host, self.rng.choice(Vec::from_iter(alike))?))
    }

    /// The text of a piece, to stand at `site`. What stands there now goes into the `hole`.
    ///
    /// The piece is tied to the host: it gets the host's names, and now and then another
    /// filling in the place of one of its nodes.
    fn fitted(&mut self, donor: &Syntax, piece: &Node, site: &Node, hole: Option<&Node>) -> String {
        let mut fillings = Vec::from_iter(hole.map(|hole| (hole, self.host.outdented(site))));
        if let Some(other) = self.rng.choice(parts(donor, piece))
            && hole.is_none_or(|hole| !holds(hole, &other.range) && !holds(other, &hole.range))
            && self.rng.bool()
        {
            fillings.extend(self.filling(site, other.kind).map(|filling| (other, filling)));
        }
        let mut edits = self.renamings(donor, piece, site);
        for (hole, filling) in fillings {
            edits.retain(|(place, _)| !holds(hole, place));
            edits.push((hole.range.clone(), donor.indent(&filling, hole)));
        }
        edits.sort_by_key(|(place, _)| place.start);

        let (mut text, mut done) = (String::new(), piece.range.start);
        for (place, new) in edits {
            text.extend([&donor.text[done..place.start.max(done)], &new]);
            done = place.end.max(done);
        }
        text.push_str(&donor.text[done..piece.range.end.max(done)]);
        self.host.indent(&donor.outdent(&text, piece), site)
    }

    /// A name that the donor has outside the piece too is probably declared there, and so must
    /// change. Another may, and then hides one of the host's.
    fn renamings(
        &mut self,
        donor: &Syntax,
        piece: &Node,
        site: &Node,
    ) -> Vec<(Range<usize>, String)> {
        let (inside, outside): (Vec<_>, Vec<_>) =
            self.names(donor).into_iter().partition(|(_, place)| holds(piece, place));
        let mut renamed = BTreeMap::new();
        let renaming = |(name, place)| {
            let new = renamed.entry(name).or_insert_with(|| {
                let is_free = outside.iter().any(|(other, _)| *other == name);
                self.name_for(site).filter(|_| is_free || self.rng.u8(..3) == 0)
            });
            Some((place, (*new)?.to_owned()))
        };
        inside.into_iter().filter_map(renaming).collect()
    }

    /// Some text of this kind for `site`: a piece that acts on a name there, or a node from nearby.
    fn filling(&mut self, site: &Node, kind: usize) -> Option<String> {
        if self.rng.bool()
            && let Some((donor, actor)) = self.stock.actor(kind, self.rng)
        {
            let fitted = self.fitted(donor, actor, site, None);
            return Some(self.host.outdent(&fitted, site));
        }
        let around = site.parent.map_or(site, |parent| &self.host.nodes[parent]);
        let near = self.host.nodes.iter().filter(|it| it.kind == kind && holds(around, &it.range));
        self.rng.choice(Vec::from_iter(near)).map(|node| self.host.outdented(node))
    }

    /// A name that may be in scope at `site`. Mostly it is one that stands before it, and not
    /// inside some other node of its kind, as do the names that the nodes around it declare.
    fn name_for(&mut self, site: &Node) -> Option<&'a str> {
        let is_closed = |it: &&Node| it.kind == site.kind && !holds(it, &site.range);
        let closed = Vec::from_iter(self.host.nodes.iter().filter(is_closed));
        let is_open = |(_, place): &(&str, Range<usize>)| {
            place.end <= site.range.start && !closed.iter().any(|node| holds(node, place))
        };
        let mut names = self.names(self.host);
        names.retain(|(_, place)| place.end <= site.range.end);
        if self.rng.u8(..4) > 0 && names.iter().any(is_open) {
            names.retain(is_open);
        }
        self.rng.choice(names).map(|(name, _)| name)
    }

    /// The innermost node that a place is in.
    fn owner(&self, place: &Range<usize>) -> Option<&'a Node> {
        self.host.nodes.iter().rfind(|node| holds(node, place))
    }

    fn names<'s>(&self, syntax: &'s Syntax) -> Vec<(&'s str, Range<usize>)> {
        syntax.words().filter(|(word, _)| self.stock.is_name(word)).collect()
    }
}

/// The nodes below one, at any depth.
fn parts<'s>(syntax: &'s Syntax, whole: &Node) -> Vec<&'s Node> {
    syntax.nodes.iter().filter(|it| it.range != whole.range && holds(whole, &it.range)).collect()
}

fn holds(node: &Node, place: &Range<usize>) -> bool {
    !place.is_empty() && node.range.start <= place.start && place.end <= node.range.end
}
