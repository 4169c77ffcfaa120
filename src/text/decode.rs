//! From the bytes of a file to text.

use std::borrow::Cow;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

/// The bytes that are looked at to recognise UTF-16 with no byte-order mark.
const SAMPLE: usize = 4096;

/// The text of a file in UTF-8 or UTF-16, with or without a byte-order mark, or in Windows-1252.
/// Every kind of line end becomes `\n`, so that its lines are those that errors count.
///
/// ```
/// assert_eq!(ostrowski::decode(b"\xff\xfex\0\r\0\n\0"), "x\n");
/// ```
pub fn decode(bytes: &[u8]) -> Cow<'_, str> {
    let (encoding, mark_length) =
        Encoding::for_bom(bytes).unwrap_or_else(|| (unmarked_encoding(bytes), 0));
    let bytes = &bytes[mark_length..];
    let (mut text, is_malformed) = encoding.decode_without_bom_handling(bytes);
    if is_malformed && encoding == UTF_8 {
        text = WINDOWS_1252.decode_without_bom_handling(bytes).0;
    }
    match unify_line_ends(&text) {
        Cow::Owned(changed) => Cow::Owned(changed),
        Cow::Borrowed(_) => text,
    }
}

/// Formulas are mostly ASCII, which in UTF-16 makes every other byte zero.
fn unmarked_encoding(bytes: &[u8]) -> &'static Encoding {
    let sample = &bytes[..bytes.len().min(SAMPLE)];
    let mut zeros = [0; 2];
    for (index, &byte) in sample.iter().enumerate() {
        zeros[index % 2] += usize::from(byte == 0);
    }
    let [even, odd] = zeros;
    if 8 * even.max(odd) <= sample.len() {
        UTF_8
    } else if odd > even {
        UTF_16LE
    } else {
        UTF_16BE
    }
}

pub fn unify_line_ends(text: &str) -> Cow<'_, str> {
    const OTHERS: [char; 3] = ['\u{85}', '\u{2028}', '\u{2029}'];
    let has_return = memchr::memchr(b'\r', text.as_bytes()).is_some();
    if !has_return && (text.is_ascii() || !text.contains(OTHERS)) {
        return Cow::Borrowed(text);
    }
    let unified = text
        .replace("\r\r\n", "\n")
        .replace("\r\n", "\n")
        .replace('\r', "\n")
        .replace(OTHERS, "\n");
    Cow::Owned(unified)
}

/// A hash of a text.
pub fn fingerprint(text: &str) -> u64 {
    // Four chains, as each product must wait for the last.
    let (blocks, rest) = text.as_bytes().as_chunks::<32>();
    let mut chains = [0; 4];
    for block in blocks {
        let (words, _) = block.as_chunks();
        for (chain, word) in chains.iter_mut().zip(words) {
            *chain = mix(*chain, u64::from_le_bytes(*word));
        }
    }
    let rest = rest.iter().map(|&byte| u64::from(byte));
    chains.into_iter().chain(rest).fold(0, mix)
}

/// One more word of a fingerprint.
pub fn mix(hash: u64, word: u64) -> u64 {
    /// 2^64 divided by the golden ratio, as in Fibonacci hashing.
    const MULTIPLIER: u64 = 0x9e37_79b9_7f4a_7c15;
    (hash.rotate_left(23) ^ word).wrapping_mul(MULTIPLIER)
}
