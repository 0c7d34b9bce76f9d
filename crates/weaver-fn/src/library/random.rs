//! `fn:random-number-generator`.

use std::any::Any;
use std::mem::take;
use std::sync::{Arc, LazyLock};

use weaver_diag::Fault;
use weaver_xdm::{
    Atomic, AtomicType, Callable, FunctionItem, FunctionType, Item, ItemType, Map, Occurrence,
    Sequence, SequenceType,
};

use super::dates::unix_nanoseconds;
use crate::Evaluation;

builtins! { |cx|
    "fn:random-number-generator"() -> "map(xs:string, item())" = generator(cx, None);
    "fn:random-number-generator"(seed: "xs:anyAtomicType?") -> "map(xs:string, item())" = generator(cx, seed);
}

/// SplitMix64. It is spelled out here so that no update of a library changes what a seed gives.
#[derive(Clone, Copy)]
struct Stream(u64);

impl Stream {
    fn seeded(bytes: &[u8]) -> Self {
        bytes.iter().fold(Self(0), |mut stream, byte| Self(stream.next() ^ u64::from(*byte)))
    }

    fn next(&mut self) -> u64 {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mixed = (self.0 ^ self.0 >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let mixed = (mixed ^ mixed >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
        mixed ^ mixed >> 31
    }

    /// From 0 up to, but not including, 1.
    fn fraction(&mut self) -> f64 {
        (self.next() >> (u64::BITS - f64::MANTISSA_DIGITS)) as f64
            / (1_u64 << f64::MANTISSA_DIGITS) as f64
    }

    fn below(&mut self, bound: usize) -> usize {
        ((u128::from(self.next()) * bound as u128) >> u64::BITS) as usize
    }

    fn into_map(mut self) -> Map {
        static NEXT: LazyLock<Arc<FunctionType>> = LazyLock::new(|| {
            let value = Arc::new(SequenceType::new(ItemType::Item, Occurrence::One));
            let result =
                SequenceType::new(ItemType::Map(AtomicType::String, value), Occurrence::One);
            Arc::new(FunctionType { parameters: Vec::new(), result })
        });
        static PERMUTE: LazyLock<Arc<FunctionType>> = LazyLock::new(|| {
            Arc::new(FunctionType {
                parameters: vec![SequenceType::ANY],
                result: SequenceType::ANY,
            })
        });

        let number = self.fraction();
        // A stream of its own keeps a permutation independent of the numbers that follow.
        let permute = Permute(Self(self.next()));
        Map::from_iter([
            ("number".into(), number.into()),
            ("next".into(), FunctionItem::new(None, Arc::clone(&NEXT), Next(self)).into()),
            ("permute".into(), FunctionItem::new(None, Arc::clone(&PERMUTE), permute).into()),
        ])
    }
}

fn generator(evaluation: &mut Evaluation, seed: Option<&Atomic>) -> Map {
    match seed {
        Some(seed) => Stream::seeded(seed.to_str().as_bytes()),
        None => Stream::seeded(&unix_nanoseconds(evaluation).to_le_bytes()),
    }
    .into_map()
}

struct Next(Stream);

impl Callable for Next {
    fn call(&self, _: &mut dyn Any, _: &mut [Sequence]) -> Result<Sequence, Fault> {
        Ok(self.0.into_map().into())
    }
}

struct Permute(Stream);

impl Callable for Permute {
    fn call(
        &self,
        evaluation: &mut dyn Any,
        arguments: &mut [Sequence],
    ) -> Result<Sequence, Fault> {
        let (evaluation, items) = (Evaluation::from_any(evaluation), take(&mut arguments[0]));
        evaluation.check_items(items.len())?;
        evaluation.spend(items.len())?;
        let (mut stream, mut items) = (self.0, items.into_iter().collect::<Vec<Item>>());
        for last in (1..items.len()).rev() {
            items.swap(last, stream.below(last + 1));
        }
        Ok(items.into())
    }
}
