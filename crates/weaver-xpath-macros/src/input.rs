//! The grammar of the macro's input.

use proc_macro2::TokenTree;
use syn::parse::{Parse, ParseStream};
use syn::{Error, Ident, LitBool, LitStr, Result, Token, parenthesized};

use crate::function::Function;

const SETTINGS: &str = "`namespace`, `default_element_namespace`, `variable`, `function`, \
                        `base_uri` and `xpath_1_0_compatibility`";

pub(crate) struct Input {
    pub(crate) facade: TokenTree,
    pub(crate) text: LitStr,
    pub(crate) settings: Vec<Setting>,
}

pub(crate) enum Setting {
    Namespace(LitStr, LitStr),
    Variable(LitStr),
    Function(Box<Function>),
    BaseUri(LitStr),
    Compatibility(bool),
}

/// Input ::= Crate "," String ("," Setting)* ","?
impl Parse for Input {
    fn parse(input: ParseStream<'_>) -> Result<Self> {
        let facade = input.parse()?;
        input.parse::<Token![,]>()?;
        let text = input.parse().map_err(|error| {
            let message = "expected the expression as a string literal; \
                           for text that is known only at run time, use `XPath::compile`";
            Error::new(error.span(), message)
        })?;
        if !input.is_empty() {
            input.parse::<Token![,]>()?;
        }
        let settings = input.parse_terminated(Setting::parse, Token![,])?;
        Ok(Self { facade, text, settings: settings.into_iter().collect() })
    }
}

/// Setting ::= Name "(" Arguments ","? ")"
impl Parse for Setting {
    fn parse(input: ParseStream<'_>) -> Result<Self> {
        let name: Ident = input.parse()?;
        let arguments;
        parenthesized!(arguments in input);
        let setting = match name.to_string().as_str() {
            "namespace" => Self::Namespace(arguments.parse()?, after_comma(&arguments)?),
            "default_element_namespace" => {
                Self::Namespace(LitStr::new("", name.span()), arguments.parse()?)
            }
            "variable" => Self::Variable(arguments.parse()?),
            "function" => Self::Function(Box::new(Function::new(
                arguments.parse()?,
                after_comma(&arguments)?,
            )?)),
            "base_uri" => Self::BaseUri(arguments.parse()?),
            "xpath_1_0_compatibility" => Self::Compatibility(arguments.parse::<LitBool>()?.value),
            _ => {
                let message = format!("there is no setting `{name}`; the settings are {SETTINGS}");
                return Err(Error::new(name.span(), message));
            }
        };
        arguments.parse::<Option<Token![,]>>()?;
        Ok(setting)
    }
}

fn after_comma<T: Parse>(input: ParseStream<'_>) -> Result<T> {
    input.parse::<Token![,]>()?;
    input.parse()
}
