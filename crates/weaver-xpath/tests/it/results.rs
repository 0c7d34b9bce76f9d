use weaver_xpath::{Array, Fault, FromItem, Item, ItemKind, Map, Node, Sequence, fault};

use crate::{on, value};

const XML: &str = "<a n=' 7 ' yes='1'>\n<b>1</b>\n<b>2.5</b></a>";

#[test]
fn atomic_values_and_the_text_of_nodes_convert() {
    assert_eq!(on(XML, "/a/@n"), Ok(7_i64));
    assert_eq!(on(XML, "/a/@n"), Ok(" 7 ".to_owned()));
    assert_eq!(on(XML, "/a/@yes"), Ok(true));
    assert_eq!(on(XML, "//b"), Ok(vec![1.0, 2.5]));
    assert_eq!(on(XML, "//c"), Ok(None::<String>));
    assert_eq!(on(XML, "sum(//b) * 2"), Ok(7_usize));
    assert_eq!(value("xs:date('2020-02-29')"), Ok("2020-02-29".to_owned()));
    assert_eq!(value("18446744073709551615"), Ok(u64::MAX));
}

#[test]
fn nothing_is_rounded_cut_or_dropped_to_fit() {
    let errors = [
        value::<i64>("2.5").err(),
        value::<i64>("1.000000000000000000000000001").err(),
        value::<i64>("9223372036854775808").err(),
        value::<i64>("1e300").err(),
        value::<i64>("number('x')").err(),
        value::<i64>("'7'").err(),
        value::<i64>("true()").err(),
        value::<u32>("-1").err(),
        value::<f64>("'7'").err(),
        value::<bool>("1").err(),
        value::<String>("()").err(),
        value::<String>("[1]").err(),
        value::<Option<i64>>("1, 2").err(),
        value::<Vec<i64>>("1, 'a'").err(),
        value::<Node>("1").err(),
        value::<Map>("[]").err(),
        value::<Array>("map {}").err(),
    ];
    for (index, error) in errors.iter().enumerate() {
        assert_eq!(error.as_ref().map(|error| error.code()), Some("WEAVER_RESULT_TYPE"), "{index}");
    }
}

#[test]
fn a_misfit_points_at_the_expression_and_the_nodes() {
    let several = on::<String>(XML, " //b ").unwrap_err();
    assert_eq!(several.message(), "found 2 items where one was needed");
    assert_eq!(several.primary().text(), "//b");
    assert_eq!(several.related().iter().map(|l| l.location().line()).collect::<Vec<_>>(), [2, 3]);

    let fraction = on::<Vec<i64>>(XML, "//b").unwrap_err();
    assert_eq!(
        fraction.message(),
        "found element <b> with the text \"2.5\" where a whole number that fits `i64` was needed"
    );
    assert_eq!(fraction.related()[0].location().line(), 3);
}

#[test]
fn a_type_of_the_caller_converts() {
    #[derive(Debug, PartialEq)]
    struct Digit(u32);

    impl FromItem for Digit {
        fn from_item(item: Item) -> Result<Self, Fault> {
            match item.convert()? {
                digit @ 0..10 => Ok(Digit(digit)),
                other => Err(fault!(APP_DIGIT, "{other} is no digit")),
            }
        }
    }

    assert_eq!(value("1 to 2"), Ok(vec![Digit(1), Digit(2)]));
    assert_eq!(value::<Digit>("10").unwrap_err().code(), "APP_DIGIT");
}

#[test]
fn items_tell_their_kind_type_and_text() {
    let items: Sequence = on(
        XML,
        "//b[1], /a/@n, 1 = 1, 1.50, data(/a/@yes), xs:gYear('2020'), map { 1: 'x' }, [1], abs#1",
    )
    .unwrap();
    let found: Vec<_> = items.iter().map(|i| (i.kind(), i.type_name(), i.to_string())).collect();
    let expected = [
        (ItemKind::Node, "element()", "<b>1</b>"),
        (ItemKind::Node, "attribute()", " 7 "),
        (ItemKind::Boolean, "xs:boolean", "true"),
        (ItemKind::Number, "xs:decimal", "1.5"),
        (ItemKind::String, "xs:untypedAtomic", "1"),
        (ItemKind::OtherAtomic, "xs:gYear", "2020"),
        (ItemKind::Map, "map(*)", "map{1:\"x\"}"),
        (ItemKind::Array, "array(*)", "[1]"),
        (ItemKind::Function, "function(xs:numeric?) as xs:numeric?", "fn:abs#1"),
    ];
    assert_eq!(found, expected.map(|(kind, name, text)| (kind, name.to_owned(), text.to_owned())));
}

#[test]
fn maps_and_arrays_can_be_read() {
    let map: Map = value("map { 'list': [1, (2, 3)], 2: 'two' }").unwrap();
    assert_eq!(map.iter().map(|(key, _)| key.to_string()).collect::<Vec<_>>(), ["list", "2"]);
    assert_eq!(map.get(2.0).unwrap().convert::<String>().unwrap(), "two");
    let list: Array = map.get("list").unwrap().convert().unwrap();
    assert_eq!(list.iter().map(|member| member.len()).collect::<Vec<_>>(), [1, 2]);
    assert!(list.get(2).is_none() && map.get(list).is_none());
}
