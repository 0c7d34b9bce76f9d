use serde_json::{Value, json};
use weaver_xpath::{Compiler, Context, Sequence};

use crate::{on, value};

#[test]
fn json_survives_the_round_trip_and_can_be_queried() {
    let data = json!({"z": [1, -2.5, null, [], {}], "big": u64::MAX, "a": {"ok": true, "s": "é"}});
    assert_eq!(Sequence::from(&data).convert::<Value>().unwrap(), data);

    let xpath = Compiler::new().variable("data").compile("$data?z?1 + 1, $data?a?s").unwrap();
    assert_eq!(
        xpath.evaluate_with((), &Context::new().variable("data", data)),
        Ok(json!([2, "é"]))
    );
}

#[test]
fn other_values_take_their_nearest_form() {
    let expression = "map { 1: /a, 'none': (), 'two': (xs:float(0.1), xs:date('2020-01-01')) }";
    assert_eq!(
        on("<a>text</a>", expression),
        Ok(json!({"1": "text", "none": null, "two": [0.1, "2020-01-01"]}))
    );
}

#[test]
fn what_json_cannot_hold_is_an_error() {
    let deep = "fold-left(1 to 200, [], function($a, $i) { [$a] })";
    for expression in ["[abs#1]", "1e0 div 0", "18446744073709551616", "map { 1: 1, '1': 2 }", deep]
    {
        assert_eq!(
            value::<Value>(expression).unwrap_err().code(),
            "WEAVER_RESULT_TYPE",
            "{expression}"
        );
    }
}
