//! One vocabulary for GitHub's several spellings of products, SKUs and units.

mod names;
mod table;
mod titles;

pub use names::{
    AI_CREDITS, GIGABYTE_HOURS, GIGABYTES, MINUTES, REQUESTS, Sku, USER_MONTHS, is_credit,
    is_product, is_seat, product_id, product_of, sku_id, snake_case, unit_id,
};
pub use titles::title;
