//! Bytes as editors save them, to text with `\n` line ends.

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

/// What was doubtful about the bytes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Flaw {
    /// They are not UTF-8 and carry no mark, so the code page is a guess.
    Guessed,
    /// They break the encoding that they announce.
    Malformed(&'static Encoding),
    /// They are no text at all.
    Binary,
}

pub(crate) fn decode(bytes: &[u8]) -> (String, Option<Flaw>) {
    let (encoding, mark) = Encoding::for_bom(bytes).unwrap_or_else(|| (sniff(bytes), 0));
    let (text, malformed) = encoding.decode_without_bom_handling(&bytes[mark..]);
    if text.contains('\0') {
        return (String::new(), Some(Flaw::Binary));
    }
    let flaw = if malformed {
        Some(Flaw::Malformed(encoding))
    } else {
        (encoding == WINDOWS_1252).then_some(Flaw::Guessed)
    };
    // A `//` comment has to end wherever an editor shows the end of a line.
    let ends = ["\r\n", "\r", "\u{85}", "\u{2028}", "\u{2029}"].into_iter();
    (
        ends.fold(
            text.into_owned(),
            |text, end| if text.contains(end) { text.replace(end, "\n") } else { text },
        ),
        flaw,
    )
}

/// Source text is mostly ASCII, so in UTF-16 most bytes on one side of each pair are zero.
fn sniff(bytes: &[u8]) -> &'static Encoding {
    let start = &bytes[..bytes.len().min(4096)];
    let mostly_zero =
        |side: usize| start.iter().skip(side).step_by(2).filter(|&&byte| byte == 0).count() * 4 > start.len();
    if mostly_zero(1) {
        UTF_16LE
    } else if mostly_zero(0) {
        UTF_16BE
    } else if std::str::from_utf8(bytes).is_ok() {
        UTF_8
    } else {
        WINDOWS_1252
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const TEXT: &str = "action café.\nplan café.\n";

    #[test]
    fn unicode_encodings_give_the_same_text() {
        for mark in ["", "\u{feff}"] {
            let text = format!("{mark}{TEXT}");
            let little: Vec<u8> = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
            let big: Vec<u8> = text.encode_utf16().flat_map(u16::to_be_bytes).collect();
            for bytes in [text.as_bytes(), &little, &big] {
                assert_eq!(decode(bytes), (TEXT.to_string(), None));
            }
        }
    }

    #[test]
    fn line_ends_become_newlines() {
        for end in ["\r\n", "\r", "\u{2028}"] {
            assert_eq!(decode(TEXT.replace('\n', end).as_bytes()).0, TEXT);
        }
    }

    #[test]
    fn doubtful_bytes_are_flagged() {
        assert_eq!(decode(b"caf\xe9"), ("café".to_string(), Some(Flaw::Guessed)));
        assert_eq!(decode(b"\xef\xbb\xbfcaf\xe9").1, Some(Flaw::Malformed(UTF_8)));
        assert_eq!(decode(b"\x7fELF\0\0\0\0\0\0").1, Some(Flaw::Binary));
    }
}
