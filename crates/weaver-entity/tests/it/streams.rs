use weaver_entity::{Options, Policy, Stream};

use crate::support::*;

#[test]
fn the_sound_part_comes_before_the_error_wherever_the_cuts_fall() {
    let faults: [&[u8]; 4] = [b"&nosuch;", b"\xff", b"\x01", b"& "];
    for fault in faults {
        let xml = [b"<a>\r\n<b>&deg;</b>\r\n<b t='", fault, b"'/></a>"].concat();
        let options = under(Policy::HtmlCompat);
        for size in 1..=xml.len() {
            let (windows, error) = stream(xml.chunks(size), &options);
            let text: String = windows.iter().map(|window| window.text()).collect();
            assert_eq!(text, "<a>\r\n<b>°</b>\r\n");
            assert_eq!(summary(&error.unwrap()), summary(&refuse(&xml, &options)));
        }
    }
}

#[test]
fn a_bad_prolog_or_end_is_refused_as_in_a_whole_document() {
    let documents = [
        "<!DOCTYPE a [<!ENTITY e ''>]><a/>&e;",
        "<!DOCTYPE a [<!ENTITY e ''>]>&e;<a/>",
        "<!DOCTYPE a [<!ENTITY e '>]><a/>",
        "<!DOCTYPE a [<a/>",
        "<?xml version='1.0'",
        "<a>&e",
    ];
    for xml in documents {
        let (_, error) = stream(xml.as_bytes().chunks(1), &declared());
        assert_eq!(summary(&error.unwrap()), summary(&refuse(xml, &declared())), "{xml}");
    }
}

#[test]
fn long_text_is_not_held_back() {
    let mut stream = Stream::new("doc.xml", None, &Options::new());
    stream.push(b"<!DOCTYPE a [<!ATTLIST a id ID #IMPLIED>]><a>");
    assert_eq!(stream.next_window().unwrap().unwrap().text(), "<a>");
    assert_eq!(stream.dtd().id_attributes().count(), 1);
    for line in 1..100 {
        stream.push(b"word\n");
        let window = stream.next_window().unwrap().unwrap();
        assert_eq!((window.text(), window.locate(0..1).line()), ("word\n", line));
    }
}
