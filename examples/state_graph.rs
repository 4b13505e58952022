//! Hands the state graph to petgraph, to ask something that triapl has no command for: how many moves does
//! the robot need at least?
//!
//!     cargo run --example state_graph

use petgraph::algo::dijkstra;
use petgraph::graph::NodeIndex;
use triapl::report::Mark;
use triapl::{Agent, Error, Options};

/// The fewest moves in any finished run. Rule applications and other actions are free.
fn fewest_moves(agent: &mut Agent) -> Result<Option<usize>, Error> {
    let (exploration, graph) = agent.graph(usize::MAX, &Options::default())?;
    assert!(exploration.complete, "a cut graph might lack the best run");
    let costs = dijkstra(&graph, NodeIndex::new(0), None, |edge| {
        usize::from(edge.weight().starts_with("execute(move"))
    });
    Ok(costs
        .into_iter()
        .filter(|&(node, _)| graph[node].mark == Some(Mark::Finished))
        .map(|(_, cost)| cost)
        .min())
}

fn robot() -> Result<Agent, Error> {
    Agent::parse(include_str!("../specs/cleaning-robot.agent"))
}

fn main() -> Result<(), Error> {
    if let Some(moves) = fewest_moves(&mut robot()?)? {
        println!("The robot can clean the grid and come back in {moves} moves.");
    }
    Ok(())
}

#[test]
fn the_round_trip_takes_eight_moves() -> Result<(), Error> {
    assert_eq!(fewest_moves(&mut robot()?)?, Some(8));
    Ok(())
}
