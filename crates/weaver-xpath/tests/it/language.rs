//! Corners of the language, with the answers that the specification gives.

use weaver_xpath::{Compiler, Document};

const XML: &str = "<?top?><r xmlns:p='urn:p' a='1' p:a='2'><n>10</n><n>9</n><e/><!--c-->\
    <p:s xml:lang='en'>x<?pi d?><n id='in'>abc</n></p:s></r>";

/// Each line of `table` is an expression, ` ==> `, and its items' string values or its error's
/// code. It must hold with the passes on and off.
fn check(compiler: Compiler, table: &str) {
    let document = Document::parse(XML).unwrap();
    let mut wrong = Vec::new();
    for line in table.lines().map(str::trim).filter(|line| !line.is_empty()) {
        let (expression, expected) = line.split_once(" ==>").unwrap();
        for optimize in [true, false] {
            let xpath =
                compiler.clone().namespace("p", "urn:p").optimize(optimize).compile(expression);
            let found = match xpath.and_then(|xpath| xpath.evaluate::<Vec<String>>(&document)) {
                Ok(items) => items.join(" "),
                Err(error) => error.code().to_owned(),
            };
            if found != expected.trim() {
                wrong.push(format!("{line}, but found {found} with optimize({optimize})"));
            }
        }
    }
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}

#[test]
fn xpath_1_0_mode() {
    check(
        Compiler::new().xpath_1_0_compatibility(true),
        "string(//n), string-length(//n), name(//*), concat(//n, 1, ()) ==> 10 2 r 101
        substring(12345, '2', true()), starts-with(12, 1), translate(121, 1, 3) ==> 2 true 323
        floor('2.5'), round(//n), ceiling(//e), number(//n) ==> 2 10 NaN 10
        sum(//n[. != 'abc']), count(//n) ==> 19 3
        '3' + true(), //n * 2, -//n, -(), +'4', //none + 1 ==> 4 20 -10 NaN 4 NaN
        1 div 0, 5 mod 0, 7 idiv 2, (1 + 1) instance of xs:double ==> INF NaN 3 true
        () + xs:date('2020-01-01'), xs:dayTimeDuration('P1D') * () ==> NaN NaN
        xs:date('2020-01-02') - xs:date('2020-01-01') ==> P1D
        '10' < '9', //n[1] < //n[2], //n > 9.5, 'a' < 'b', true() > '0' ==> false false true false false
        //none = false(), //e = true(), '' = false(), 2 = true() ==> true true true true
        '1.0' = 1, '1.0' = '1', //n = 9, //n != 10, 'x' = 1, 'x' != 1 ==> true false true true false true
        xs:date('2020-01-01') = '2020-01-01' ==> true
        false() and error(), true() or error() ==> false true
        error() and false() ==> FOER0000
        //n => string-length(), ('b', 'a') => upper-case() ==> 2 B
        1 eq '1' ==> XPTY0004
        string-length#1(//n) ==> XPTY0004
        substring(?, '2')('abc') ==> bc
        substring(?, 2)(123) ==> XPTY0004
        for-each(1, string-length#1) ==> XPTY0004
        function() as xs:string { 1 }() ==> XPTY0004
        xs:integer(('1', '2')) ==> 1
        (1, 2) || 3 ==> 13",
    );
}

#[test]
fn paths() {
    check(
        Compiler::new(),
        "/r/@a/following::*[1], /r/@a/preceding::node() ! name() ==> 10 top
        count(/r/@a/following-sibling::node()), /r/@a/self::a, /r/@a/self::attribute(a) ==> 0 1
        count(/r/@a/descendant-or-self::node()), count(/r/@a/ancestor-or-self::*) ==> 1 1
        count(/r/attribute(*)), count(/r/child::attribute()), count(/r/@node()) ==> 2 0 2
        /r/namespace::p, /r/namespace::p/.. ! name(), count(/r/namespace-node()) ==> urn:p r 2
        /r/namespace::p/following::*[1], count(/r/namespace::p/preceding::*) ==> 10 0
        /r/namespace::p is /r/e/namespace::p, /r/namespace::p << /r/@a ==> false true
        count(/r/(namespace::* | @* | . | namespace::p)) ==> 5
        //@id/ancestor::*[2] ! name(), (//@id/ancestor::*)[2] ! name() ==> p:s p:s
        //@id/ancestor::*[last()] ! name(), //@id/(ancestor::*)[1] ! name() ==> r r
        //n[1], (//n)[last()], /descendant::n[1] ==> 10 abc abc 10
        //n[2.0], //n[1.5], //n[0e0 div 0], //n[xs:float(2)] ==> 9 9
        //n[position() = last()][1], //n[last() - 1] ==> 9 abc 10
        /r/*[count(preceding-sibling::*) + 1] ! name() ==> n n e p:s
        (//n)[(1, 2)] ==> FORG0006
        reverse(//n)/string(), reverse(//n)/., reverse(//n) ! . ==> abc 9 10 10 9 abc abc 9 10
        //n/position(), //n/last() ==> 1 2 3 3 3 3
        /r/(n, 1) ==> XPTY0018
        /r/*/(if (self::n) then . else 1) ==> XPTY0018
        (/r, 1)/n ==> XPTY0019
        1 ! n ==> XPTY0020
        function() { n }() ==> XPDY0002
        analyze-string('a', 'a')/*/(/) ==> XPDY0050
        //*:a, //@*:a, //p:* ! name(), //Q{urn:p}* ! name(), //@Q{}a ==> 1 2 p:s p:s 1
        //processing-instruction(' pi '), //processing-instruction(pi) ==> d d
        //processing-instruction('a:b') ==> XPTY0004
        count(self::document-node(element(r))), count(self::document-node(element(n))) ==> 1 0
        count(//element(*, xs:untyped)), count(//element(n, xs:string)) ==> 6 0
        count(//@attribute(*, xs:anySimpleType)), count(//@attribute(*, xs:string)) ==> 4 0
        //element(n, xs:nothing) ==> XPST0008
        (//n except //n[1]) | (//e intersect //*) ! name() ==> XPTY0004
        //n[. = 9] ==> FORG0001
        /r/n[. eq 9] ==> XPTY0004
        //none is /r, /r << //none ==>",
    );
}

#[test]
fn types() {
    check(
        Compiler::new(),
        "1 instance of xs:numeric, 1 instance of xs:double, xs:byte(1) instance of xs:short ==> true false true
        (xs:byte(1) + xs:byte(1)) instance of xs:byte, (4 div 2) instance of xs:integer ==> false false
        () instance of xs:error?, 1 instance of xs:error*, () instance of empty-sequence() ==> true false true
        data(//comment()) instance of xs:string, data(/r/@a) instance of xs:string ==> true false
        map {} instance of map(xs:date, node()), [] instance of array(xs:error) ==> true true
        map { 1: () } instance of map(xs:decimal, item()), [(1, 2)] instance of array(xs:integer+) ==> false true
        map { 1: 'a' } instance of function(xs:integer) as xs:string? ==> true
        map { 1: 'a' } instance of function(xs:integer) as xs:string ==> false
        map {} instance of function(item()) as item()*, map {} instance of function(xs:string?) as item()* ==> false false
        ['a'] instance of function(xs:int) as xs:string, ['a'] instance of function(xs:decimal) as item()* ==> true false
        name#1 instance of function(element(a)) as xs:anyAtomicType+ ==> true
        name#1 instance of function(node()*) as xs:string ==> false
        function($f as function(xs:int) as item()) {} instance of function(function(xs:long) as node()) as item()* ==> true
        function($f as function(*)) {} instance of function(map(*)) as item()* ==> true
        function($m as map(xs:decimal, item())) {} instance of function(map(xs:int, node())) as item()* ==> true
        function($a as array(node())) {} instance of function(array(item())) as item()* ==> false
        function($n as xs:numeric) {} instance of function(xs:float) as item()* ==> true
        function() as xs:numeric { 1 } instance of function() as xs:decimal ==> false
        function() as empty-sequence() {} instance of function() as node()? ==> true
        function($e as element(*, xs:anyType?)) {} instance of function(element(a, xs:untyped)) as item()* ==> true
        function($d as document-node()) {} instance of function(document-node(element(a))) as item()* ==> true
        /r/@a treat as xs:untypedAtomic ==> XPDY0050
        4 treat as item() + - 5 ==> -1
        '1' cast as xs:numeric instance of xs:double, 1 cast as xs:numeric instance of xs:integer ==> true true
        'a b' cast as xs:NMTOKENS, '' castable as xs:IDREFS, [1] cast as xs:string ==> a b false 1
        (1, 2) castable as xs:integer, () castable as xs:integer, () castable as xs:integer? ==> false false true
        error() castable as xs:integer ==> FOER0000
        1 cast as xs:anyAtomicType ==> XPST0080
        1 instance of xs:NMTOKENS ==> XPST0051
        namespace-uri-from-QName('p:x' cast as xs:QName), 'q:x' castable as xs:QName ==> urn:p false",
    );
}

#[test]
fn functions_as_values() {
    check(
        Compiler::new(),
        "(//n ! string#0) ! .(), (//n ! position#0) ! .(), (//n ! last#0)[1]() ==> 10 9 abc 1 2 3 3
        (/r ! function-lookup(xs:QName('fn:name'), 0))() ==> r
        function() { name#0 }()() ==> XPDY0002
        (for $i in 1 to 3 return function() { $i }) ! .() ==> 1 2 3
        let $x := 1, $f := function() { $x }, $x := 2 return ($f(), $x) ==> 1 2
        function($a) { function($b) { function($c) { $a || $b || $c } } }(1)(2)(3) ==> 123
        function($a, $a) {} ==> XQST0039
        let $f := function() { $f } return 1 ==> XPST0008
        function($x as xs:double) { $x instance of xs:double }(/r/@a) ==> true
        function($x as xs:float) { $x instance of xs:float }(1), function($x as xs:string) { $x }(xs:anyURI('u')) ==> true u
        function($x as xs:float) { $x }(1e0) ==> XPTY0004
        function($x as xs:QName) { $x }(/r/@a) ==> XPTY0117
        function($x as xs:integer*) { count($x) }([1, [2, 3]]) ==> 3
        function($r) as xs:integer { $r/@a }(/r) instance of xs:integer ==> true
        function($f as function(xs:double) as item()) { $f(1) }(function($x) { $x instance of xs:double }) ==> true
        function($f as function(item()) as xs:string) { 'unused' }(abs#1) ==> unused
        function($f as function(item()) as xs:string) { $f(1) }(abs#1) ==> XPTY0004
        function($f as function() as item()) { 1 }(abs#1) ==> XPTY0004
        function($f as function(xs:int) as item()*) { function-name($f), $f instance of function(xs:long) as item()* }(abs#1) ==> fn:abs false
        function($f as function(xs:integer) as item()*) { $f instance of map(*) }(map {}) ==> false
        concat(?, '-', ?)('a', ?)('b'), function-arity(concat(?, 1, ?)), function-name(abs(?)) ==> a-b 2
        substring(?, 2) instance of function(xs:string?) as xs:string ==> true
        map { 'k': 1 }(?)('k'), [5, 6](?)(2), xs:integer(?)('7'), xs:QName#1('p:x') ==> 1 6 7 p:x
        'a' => (concat#2)('b') => upper-case(), -1 => abs(), ('x' => concat(?))('y') ==> AB 1 xy
        (abs#1, abs#1)(1) ==> XPTY0004
        abs#1(1, 2) ==> XPTY0004
        concat#1 ==> XPST0017
        abs#1 = 1 ==> FOTY0013
        if (abs#1) then 1 else 2 ==> FORG0006
        filter(1 to 3, function($x) { $x }) ==> XPTY0004
        filter(1 to 2, [false(), true()]), for-each('k', map { 'k': 3 }) ==> 2 3
        ([1, 2], [3])?1, [[1, 2], [3]]?*?*, map { 'a': 1, 'b': 2 }?('b', 'a'), [4, 5]?(/r/@a) ==> 1 3 1 2 3 2 1 4
        (map { 'a': 1 }, map { 'a': 2 })[?a = 2]?a, ()?a ==> 2
        [1]?a ==> XPTY0004
        [1]?2 ==> FOAY0001
        abs#1?1 ==> XPTY0004
        map { 1: 1, 1.0: 2 } ==> XQDY0137
        apply(concat#3, [1, 2]) ==> FOAP0001",
    );
}
