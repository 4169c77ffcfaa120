//! From the bytes of a file to text.

use std::borrow::Cow;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

/// The text of a file in UTF-8 or UTF-16, with or without a byte-order mark, or in Windows-1252. Every
/// kind of line end becomes `\n`, so that its lines are those that errors count.
///
/// ```
/// assert_eq!(ostrowski::decode(b"\xff\xfex\0\r\0\n\0"), "x\n");
/// ```
pub fn decode(bytes: &[u8]) -> Cow<'_, str> {
    // Formulas are mostly ASCII, which in UTF-16 makes every other byte zero.
    let zeros = |parity: usize| {
        bytes
            .iter()
            .take(4096)
            .skip(parity)
            .step_by(2)
            .filter(|&&byte| byte == 0)
            .count()
    };
    let (encoding, mark) = Encoding::for_bom(bytes).unwrap_or_else(|| match (zeros(0), zeros(1)) {
        (even, odd) if 8 * even.max(odd) <= bytes.len().min(4096) => (UTF_8, 0),
        (even, odd) => (if odd > even { UTF_16LE } else { UTF_16BE }, 0),
    });
    let text = match encoding.decode_without_bom_handling(&bytes[mark..]) {
        (_, true) if encoding == UTF_8 => {
            WINDOWS_1252.decode_without_bom_handling(&bytes[mark..]).0
        }
        (text, _) => text,
    };
    match unify_line_ends(&text) {
        Cow::Owned(changed) => Cow::Owned(changed),
        Cow::Borrowed(_) => text,
    }
}

pub fn unify_line_ends(text: &str) -> Cow<'_, str> {
    const OTHERS: [char; 3] = ['\u{85}', '\u{2028}', '\u{2029}'];
    if memchr::memchr(b'\r', text.as_bytes()).is_some()
        || (!text.is_ascii() && text.contains(OTHERS))
    {
        return Cow::Owned(
            text.replace("\r\r\n", "\n")
                .replace("\r\n", "\n")
                .replace('\r', "\n")
                .replace(OTHERS, "\n"),
        );
    }
    Cow::Borrowed(text)
}

/// A hash of a text.
pub fn fingerprint(text: &str) -> u64 {
    let mix =
        |hash: u64, word: u64| (hash.rotate_left(23) ^ word).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    // Four chains, as each product must wait for the last.
    let (blocks, rest) = text.as_bytes().as_chunks::<32>();
    let chains = blocks.iter().fold([0; 4], |chains, block| {
        std::array::from_fn(|i| mix(chains[i], u64::from_le_bytes(block.as_chunks().0[i])))
    });
    chains
        .into_iter()
        .chain(rest.iter().map(|&byte| byte.into()))
        .fold(0, mix)
}
