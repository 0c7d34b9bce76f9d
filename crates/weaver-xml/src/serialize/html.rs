//! What the HTML and XHTML methods must know of HTML's vocabulary. Names match in any case.

pub(super) const XHTML: &str = "http://www.w3.org/1999/xhtml";
const SVG: &str = "http://www.w3.org/2000/svg";
const MATHML: &str = "http://www.w3.org/1998/Math/MathML";

/// Elements around which white space is not rendered.
const BLOCK: &str = "address article aside base blockquote body caption center col colgroup dd \
    details dialog dir div dl dt fieldset figcaption figure footer form frame frameset h1 h2 h3 h4 \
    h5 h6 head header hgroup hr html isindex legend li link main menu meta nav noframes ol \
    optgroup option p param pre section source style summary table tbody td tfoot th thead title \
    tr track ul";
const PHRASING: &str = "a abbr area audio b bdi bdo br button canvas cite code data datalist del \
    dfn em embed i iframe img input ins kbd keygen label map mark meter noscript object output \
    picture progress q rb rp rt rtc ruby s samp script select small span strong sub sup template \
    textarea time u var video wbr";
const EMPTY_IN_HTML4: &str =
    "area base basefont br col embed frame hr img input isindex link meta param";
const VOID_IN_HTML5: &str =
    "area base br col embed hr img input keygen link meta param source track wbr";

/// Each attribute with the elements on which it holds a URI.
const URI_ATTRIBUTES: [(&str, &str); 20] = [
    ("action", "form"),
    ("archive", "object"),
    ("background", "body"),
    ("cite", "blockquote del ins q"),
    ("classid", "object"),
    ("codebase", "applet object"),
    ("data", "object"),
    ("datasrc", "button div input object select span table textarea"),
    ("for", "script"),
    ("formaction", "button input"),
    ("href", "a area base link"),
    ("icon", "command"),
    ("longdesc", "frame iframe img"),
    ("manifest", "html"),
    ("name", "a"),
    ("poster", "video"),
    ("profile", "head"),
    ("src", "audio embed frame iframe img input script source track video"),
    ("usemap", "img input object"),
    ("value", "input"),
];

/// Each boolean attribute with the elements that have it; `*` stands for all.
const BOOLEAN_ATTRIBUTES: [(&str, &str); 32] = [
    ("allowfullscreen", "iframe"),
    ("async", "script"),
    ("autofocus", "button input keygen select textarea"),
    ("autoplay", "audio video"),
    ("checked", "command input"),
    ("compact", "dir dl menu ol ul"),
    ("controls", "audio video"),
    ("declare", "object"),
    ("default", "track"),
    ("defer", "script"),
    ("disabled", "button command fieldset input keygen optgroup option select textarea"),
    ("formnovalidate", "button input"),
    ("hidden", "*"),
    ("inert", "*"),
    ("ismap", "img input"),
    ("itemscope", "*"),
    ("loop", "audio video"),
    ("multiple", "input select"),
    ("muted", "audio video"),
    ("nohref", "area"),
    ("noresize", "frame"),
    ("noshade", "hr"),
    ("novalidate", "form"),
    ("nowrap", "td th"),
    ("open", "details dialog"),
    ("readonly", "input textarea"),
    ("required", "input select textarea"),
    ("reversed", "ol"),
    ("scoped", "style"),
    ("seamless", "iframe"),
    ("selected", "option"),
    ("typemustmatch", "object"),
];

fn lists(list: &str, name: &str) -> bool {
    list.split(' ').any(|listed| listed == "*" || listed.eq_ignore_ascii_case(name))
}

fn pairs(table: &[(&str, &str)], element: &str, attribute: &str) -> bool {
    table
        .iter()
        .any(|(name, owners)| name.eq_ignore_ascii_case(attribute) && lists(owners, element))
}

/// Whether HTML 5 writes the elements of this namespace with no prefix.
pub(super) fn is_native_namespace(uri: &str) -> bool {
    matches!(uri, XHTML | SVG | MATHML)
}

pub(super) fn is_known(element: &str) -> bool {
    is_block(element) || lists(PHRASING, element)
}

pub(super) fn is_block(element: &str) -> bool {
    lists(BLOCK, element)
}

pub(super) fn is_void(element: &str, html5: bool) -> bool {
    lists(if html5 { VOID_IN_HTML5 } else { EMPTY_IN_HTML4 }, element)
}

pub(super) fn is_formatted(element: &str) -> bool {
    lists("pre script style textarea title", element)
}

pub(super) fn is_raw_text(element: &str) -> bool {
    lists("script style", element)
}

pub(super) fn is_uri_attribute(element: &str, attribute: &str) -> bool {
    pairs(&URI_ATTRIBUTES, element, attribute)
}

pub(super) fn is_boolean_attribute(element: &str, attribute: &str) -> bool {
    pairs(&BOOLEAN_ATTRIBUTES, element, attribute)
}
