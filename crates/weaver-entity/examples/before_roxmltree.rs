//! Reads a Latin-1 file with HTML names and a DTD default through roxmltree, and places a node in
//! the original.

use std::error::Error;

use weaver_entity::{Options, Policy, preprocess};

const MENU: &[u8] = b"<?xml version='1.0' encoding='ISO-8859-1'?>
<!DOCTYPE menu [<!ATTLIST dish cost CDATA '&pound;7'>]>
<menu>&laquo;Today&raquo; <dish>Cr&egrave;me br\xfbl\xe9e</dish></menu>";

fn describe_dish() -> Result<String, Box<dyn Error>> {
    let options = Options::new().policy(Policy::HtmlCompat);
    let menu = preprocess(MENU.to_vec(), "menu.xml", None, &options)?;
    let tree = roxmltree::Document::parse(menu.xml())?;

    let dish = tree.root_element().first_element_child().ok_or("the menu is empty")?;
    let (name, cost) =
        (dish.text().unwrap_or_default(), dish.attribute("cost").unwrap_or_default());
    Ok(format!("{}: {name}, {cost}", menu.locate(dish.range())))
}

fn main() -> Result<(), Box<dyn Error>> {
    println!("{}", describe_dish()?);
    Ok(())
}

#[test]
fn the_dish_has_its_text_default_and_place() {
    assert_eq!(describe_dish().unwrap(), "menu.xml:3:27: Crème brûlée, £7");
}
