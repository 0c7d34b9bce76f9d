use weaver_entity::Options;

use crate::support::*;

fn labelled(label: &str, content: &[u8]) -> Vec<u8> {
    [format!("<?xml version='1.0' encoding='{label}'?>\n<a>").as_bytes(), content, b"</a>"].concat()
}

fn utf16(text: &str, order: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(order).collect()
}

#[test]
fn unicode_with_or_without_a_mark_or_label() {
    for mark in ["", "\u{feff}"] {
        for label in ["", "<?xml version='1.1' encoding='utf-16'?>"] {
            for order in [u16::to_le_bytes, u16::to_be_bytes] {
                let bytes = utf16(&format!("{mark}{label}<a>ļ м 𝄞 \u{3e3e}</a>"), order);
                assert_eq!(text(bytes, &Options::new()), "ļ м 𝄞 \u{3e3e}");
            }
        }
        assert_eq!(refuse(format!("{mark}<a>&x;</a>"), &Options::new()).primary().start(), 3);
    }
}

#[test]
fn labels_mean_what_their_standards_say() {
    let cases: [(&str, &[u8], &str); 9] = [
        ("ISO-8859-1", b"\x80\xe9\x9f", "\u{80}é\u{9f}"),
        ("latin-1", b"\xe9", "é"),
        ("Windows-1252", b"\x80\xe9", "€é"),
        ("win1251", b"\xe4", "д"),
        ("MacCyrillic", b"\xe4", "д"),
        ("ISO-8859-9", b"\x80\xf0", "\u{80}ğ"),
        ("Shift_JIS", b"\x93\xfa\x96\x7b", "日本"),
        ("ISO-2022-JP", b"\x1b$BF|K\\\x1b(B", "日本"),
        ("US-ASCII", b"plain", "plain"),
    ];
    for (label, bytes, expected) in cases {
        let xml = labelled(label, bytes);
        assert_eq!(text(&xml, &Options::new()), expected);
        let (windows, error) = stream(xml.chunks(1), &Options::new());
        let streamed: String = windows.iter().map(|window| window.text()).collect();
        assert_eq!((streamed.trim(), error), (&*format!("<a>{expected}</a>"), None));
    }
}

#[test]
fn bytes_that_do_not_fit_are_placed_and_the_override_reads_them() {
    for label in ["UTF-8", "US-ASCII", "Shift_JIS"] {
        let xml = labelled(label, b"caf\xe9 ");
        let error = refuse(&xml, &Options::new()).for_command();
        assert_eq!((error.code(), &*error.primary().to_string()), (ENCODING, "doc.xml:2:7"));
        assert!(error.suggestions()[0].message().contains("--encoding"));
        assert_eq!(text(&xml, &Options::new().encoding("latin1")), "café ");
    }
    assert_eq!(text("\u{feff}<a>é</a>", &Options::new().encoding("latin1")), "é");
    let cut_short = &utf16("<a/>\n", u16::to_le_bytes)[..9];
    assert_eq!(refuse(cut_short, &Options::new()).code(), ENCODING);
}

#[test]
fn a_label_must_be_known_and_agree_with_the_bytes() {
    let files = [
        labelled("Klingon", b""),
        [b"\xef\xbb\xbf", &labelled("ISO-8859-1", b"")[..]].concat(),
        utf16("<?xml version='1.0' encoding='UTF-8'?><a/>", u16::to_le_bytes),
        utf16("<?xml version='1.0' encoding='UTF-16BE'?><a/>", u16::to_le_bytes),
        b"\xff\xfe\0\0<\0\0\0".to_vec(),
    ];
    for file in files {
        assert_eq!(refuse(file, &Options::new().lenient(true)).code(), ENCODING);
    }
}

#[test]
fn two_slips_are_warnings_only_when_lenient() {
    let slips = [
        (b"\r\n <?xml version='1.0'?><a/>".to_vec(), MALFORMED),
        (labelled("UTF-16", b""), ENCODING),
    ];
    for (xml, code) in slips {
        assert_eq!(refuse(&xml, &Options::new()).code(), code);
        let loaded = load(&xml, &Options::new().lenient(true)).unwrap();
        assert_eq!(loaded.warnings().iter().map(|w| w.code()).collect::<Vec<_>>(), [code]);
        assert!(loaded.xml().trim().starts_with("<a"));
    }
}

#[test]
fn the_declaration_is_checked() {
    let declarations = [
        "<?xml?>",
        "<?xml version='2.0'?>",
        "<?xml version='1.0\"?>",
        "<?xml encoding='UTF-8' version='1.0'?>",
        "<?xml version='1.0'encoding='UTF-8'?>",
        "<?xml version='1.0' standalone='YES'?>",
        "<?xml version='1.0'>",
        "<?xml version='1.0'?><?xml version='1.0'?>",
    ];
    for declaration in declarations {
        assert_eq!(refuse(format!("{declaration}<a/>"), &Options::new()).code(), MALFORMED);
    }
}

/// The check works in blocks, so each kind of flaw is tried on both sides of a block's end.
#[test]
fn every_byte_is_checked() {
    let flaws: [&[u8]; 7] =
        [b"\0", b"\x0b", b"\x1f", b"\xef\xbf\xbe", b"\xef\xbf\xbf", b"\xed\xa0\x80", b"\xe2\x82"];
    for offset in (8185..8196).chain([3, 100]) {
        let around = |middle| [b"<a>", "x".repeat(offset - 3).as_bytes(), middle, b"</a>"].concat();
        for flaw in flaws.into_iter().chain([&b"&nosuch;"[..]]) {
            assert_eq!(refuse(around(flaw), &Options::new()).primary().start(), offset as u64);
        }
        assert!(load(around("𝄞\u{fffd}\t\r\n\u{7f}&amp;".as_bytes()), &Options::new()).is_ok());
    }
    for byte in 0..b' ' {
        let is_read = load([b'<', b'a', byte, b'/', b'>'], &Options::new()).is_ok();
        assert_eq!(is_read, b"\t\n\r".contains(&byte));
    }
}
