//! How many nodes to make room for, so that the columns need not be copied to grow.

use weaver_xdm::TreeBuilder;

const SAMPLES: usize = 128;
const SAMPLE_BYTES: usize = 512;

/// More than most texts of this length hold.
pub(crate) fn ample_nodes(length: usize) -> usize {
    length / 8 + 32
}

pub(crate) fn builder_for(text: &str, max_nodes: usize) -> TreeBuilder {
    let stride = text.len() / SAMPLES;
    if stride < 4 * SAMPLE_BYTES {
        return TreeBuilder::with_capacity(ample_nodes(text.len()));
    }
    let samples = text.as_bytes().chunks_exact(stride).map(|part| &part[..=SAMPLE_BYTES]);
    let per_stride = |sample| nodes_started(sample) as u64 * stride as u64;
    let likely = (samples.map(per_stride).sum::<u64>() / SAMPLE_BYTES as u64) as usize;
    let likely = likely.min(max_nodes);
    TreeBuilder::expecting(likely, likely + likely / 2 + text.len() / 32)
}

/// About how many nodes start in a piece of XML.
fn nodes_started(sample: &[u8]) -> u32 {
    let starts_node = |(&first, &second): (&u8, &u8)| {
        let markup = (first == b'<') & (second != b'/');
        let text = (first == b'>') & (second != b'<');
        let attribute = (first == b'=') & ((second == b'"') | (second == b'\''));
        u32::from(markup | text | attribute)
    };
    sample.iter().zip(&sample[1..]).map(starts_node).sum()
}
