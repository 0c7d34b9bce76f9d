use weaver_entity::{Limits, Options, Policy};

use crate::support::*;

/// Declares `e0` as `leaf`, and each further level as ten references to the one below.
fn multiplying(leaf: &str, levels: usize, declare: &str, refer: &str) -> String {
    let level =
        |n| format!("<!ENTITY {declare} e{n} '{}'>", format!("{refer}e{};", n - 1).repeat(10));
    format!("<!ENTITY {declare} e0 '{leaf}'>{}", (1..=levels).map(level).collect::<String>())
}

#[test]
fn an_entity_that_multiplies_itself_is_refused() {
    let options =
        declared().limits(Limits::new().expansions(10_000, 1).expanded_bytes(1 << 20, 10));
    for leaf in ["", "lol", &"x".repeat(5000)] {
        let subset = multiplying(leaf, 12, "", "&");
        for body in ["<a    >&e12;</a>", "<a  t='&e12;'/>"] {
            let error = refuse(format!("<!DOCTYPE a [{subset}]>\n{body}"), &options);
            assert_eq!(summary(&error), (LIMIT, "doc.xml:2:8".into(), "&e12;"));
            assert_eq!(error.detail("entityName"), Some("e12"));
            assert!(error.related().len() > 10);
        }
    }
    let between = format!("<!DOCTYPE a [{} %e12;]><a/>", multiplying("<!---->", 12, "%", "&#37;"));
    assert_eq!(refuse(between, &options.clone().policy(Policy::XmlOnly)).code(), LIMIT);
    let in_values = multiplying("lol", 12, "%", "%");
    let options = with_files(options, &[("a.dtd", in_values.as_bytes())]);
    assert_eq!(refuse("<!DOCTYPE a SYSTEM 'a.dtd'><a/>", &options).code(), LIMIT);
}

#[test]
fn the_defaults_refuse_a_billion_and_pass_a_flat_million() {
    let laughs = format!("<!DOCTYPE a [{}]><a>&e9;</a>", multiplying("lol", 9, "", "&"));
    assert_eq!(refuse(laughs, &declared()).code(), LIMIT);
    let flat = format!("<!DOCTYPE a [<!ENTITY t 'x'>]><a>{}</a>", "&t;".repeat(1_000_001));
    assert_eq!(expand(flat, &declared()).len(), 1_000_001 + "<a></a>".len());
}

#[test]
fn each_limit_is_exact_and_settable() {
    let xml = "<!DOCTYPE a [<!ENTITY i '12345'><!ENTITY o '&i;'>]><a>&o;&amp;&#38;&i;</a>";
    let limits = Limits::new();
    let pairs = [
        (limits.replacement_bytes(5), limits.replacement_bytes(4)),
        (limits.nesting(2), limits.nesting(1)),
        (limits.expansions(3, 0), limits.expansions(2, 0)),
        (limits.expanded_bytes(13, 0), limits.expanded_bytes(12, 0)),
        (limits.expansions(0, 1), limits.expansions(0, 0)),
    ];
    for (enough, too_little) in pairs {
        assert_eq!(text(xml, &declared().limits(enough)), "12345&&12345");
        assert_eq!(refuse(xml, &declared().limits(too_little)).code(), LIMIT);
    }
    let host = under(Policy::CustomMap).entity("m", "12345").limits(limits.replacement_bytes(4));
    assert_eq!(refuse("<a>&m;</a>", &host).code(), LIMIT);
}

#[test]
fn defaults_count_as_expanded_text() {
    let (value, elements) = ("x".repeat(100_000), "<b/>".repeat(1000));
    let xml = format!("<!DOCTYPE a [<!ATTLIST b t CDATA '{value}'>]><a>{elements}</a>");
    assert_eq!(refuse(xml, &Options::new()).code(), LIMIT);
}

#[test]
fn a_file_counts_as_input_once_under_any_name() {
    let limits = Limits::new().expanded_bytes(0, 2).replacement_bytes(10);
    let options = with_files(declared().limits(limits), &[("big", "x".repeat(10_000).as_bytes())]);
    let doctype = "<!DOCTYPE a [<!ENTITY p SYSTEM 'big'><!ENTITY q PUBLIC 'other' 'big'>]>";
    assert_eq!(text(format!("{doctype}<a>&p;&q;</a>"), &options).len(), 20_000);
    assert_eq!(refuse(format!("{doctype}<a>&p;&q;&q;</a>"), &options).code(), LIMIT);
}

#[test]
fn the_deepest_nesting_fits_a_small_stack() {
    let chain: String =
        (0..1000).map(|n| format!("<!ENTITY e{n} '<b>&e{};</b>'>", n + 1)).collect();
    let options = declared().limits(Limits::new().nesting(usize::MAX));
    let run = move || refuse(format!("<!DOCTYPE a [{chain}]><a>&e0;</a>"), &options);
    let error = std::thread::Builder::new().stack_size(1 << 20).spawn(run).unwrap().join().unwrap();
    assert!(error.message().contains("256 levels"), "{error}");
}

#[test]
fn a_parameter_entity_cannot_refer_to_itself() {
    let error = refuse("<!DOCTYPE a [<!ENTITY % p '&#37;p;'>\n%p;]><a/>", &Options::new());
    assert_eq!(summary(&error), (INVALID, "doc.xml:2:1".into(), "%p;"));
}
