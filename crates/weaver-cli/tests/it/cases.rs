//! Small inputs of the kinds that users report, each with the lines or the error that it must give.

use serde_json::Value;

use crate::support::Scratch;

fn strings(list: &Value) -> Vec<&str> {
    list.as_array().unwrap().iter().map(|text| text.as_str().unwrap()).collect()
}

/// A file is a text, a text with an encoding, or pieces of text with how often each repeats.
fn content(file: &Value) -> Vec<u8> {
    if let Some(pieces) = file["pieces"].as_array() {
        let repeat = |p: &Value| p[0].as_str().unwrap().repeat(p[1].as_u64().unwrap() as usize);
        return pieces.iter().map(repeat).collect::<String>().into();
    }
    let text = file.as_str().or(file["text"].as_str()).unwrap();
    let marked = format!("\u{feff}{text}");
    match file["encoding"].as_str() {
        None => text.into(),
        Some("utf-8-sig") => marked.into(),
        Some("utf-16") => marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        Some(label) => {
            encoding_rs::Encoding::for_label(label.as_bytes()).unwrap().encode(text).0.into()
        }
    }
}

#[test]
fn each_case_gives_its_answer() {
    let cases: Vec<Value> = serde_json::from_str(include_str!("cases.json")).unwrap();
    for case in cases {
        let (id, scratch) = (&case["id"], Scratch::new());
        for (name, file) in case["files"].as_object().unwrap() {
            scratch.write(name, content(file));
        }
        let args = strings(&case["args"]);
        let Some(expected) = case["error"].as_object() else {
            let run = scratch.run(&args);
            let lines: Vec<_> = run.stdout.split_terminator('\n').collect();
            assert_eq!((run.status, lines), (0, strings(&case["lines"])), "{id}: {}", run.stderr);
            continue;
        };
        let error = scratch.error(&args);
        for (field, value) in expected {
            assert_eq!(
                error.get(field).unwrap_or(&error["primary"][field]),
                value,
                "{id}: {field}"
            );
        }
    }
}
