//! The one list of the languages. It is no part of the library's interface.

use std::sync::LazyLock;

use triapl_registry::Registry;

pub static LANGUAGES: LazyLock<Registry> = LazyLock::new(|| {
    Registry::new([
        triapl_core::description(),
        triapl_goal::description(),
        triapl_3apl::description(),
        triapl_agentspeak::description(),
        triapl_agentspeak::asl_description(),
        triapl_congolog::description(),
        triapl_agent0::description(),
        triapl_goal_directed::description(),
        triapl_meta_apl::description(),
    ])
});
