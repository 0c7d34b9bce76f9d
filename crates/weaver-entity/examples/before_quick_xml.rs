//! Streams a document with ISO names through quick-xml, a few bytes at a time.

use std::error::Error;
use std::io::Read;

use quick_xml::escape::unescape;
use quick_xml::events::Event;
use weaver_entity::{Options, Policy, Stream};

const STARS: &[u8] = b"<!DOCTYPE stars [<!ENTITY vega '<s>&agr; Lyrae</s>'>]>
<stars>&vega; &amp; <s>&dgr; Cephei</s></stars>";

fn text_of(mut input: impl Read) -> Result<String, Box<dyn Error>> {
    let mut stream = Stream::new("stars.xml", None, &Options::new().policy(Policy::Iso8879Compat));
    let (mut buffer, mut text) = ([0; 16], String::new());
    loop {
        let length = input.read(&mut buffer)?;
        match length {
            0 => stream.finish(),
            _ => stream.push(&buffer[..length]),
        }
        // A window holds whole pieces of markup, though its elements may have opened in another.
        while let Some(window) = stream.next_window()? {
            let mut reader = quick_xml::Reader::from_str(window.text());
            reader.config_mut().allow_unmatched_ends = true;
            loop {
                match reader.read_event()? {
                    Event::Text(piece) => text += &piece.xml10_content(),
                    Event::GeneralRef(name) => text += &unescape(&format!("&{};", &*name))?,
                    Event::Eof => break,
                    _ => {}
                }
            }
        }
        if length == 0 {
            return Ok(text.trim().to_owned());
        }
    }
}

fn main() -> Result<(), Box<dyn Error>> {
    println!("{}", text_of(STARS)?);
    Ok(())
}

#[test]
fn names_become_characters() {
    assert_eq!(text_of(STARS).unwrap(), "α Lyrae & δ Cephei");
}
