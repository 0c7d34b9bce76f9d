//! Draws each query's ratio as a bar on a logarithmic scale.

use super::queries::Outcome;

const ROW: usize = 18;
const TOP: usize = 44;
const WIDTH: usize = 760;
const TICKS: [f64; 6] = [0.3, 1.0, 3.0, 10.0, 30.0, 100.0];

fn x_of(ratio: f64) -> f64 {
    260.0 + 200.0 * ratio.clamp(TICKS[0], TICKS[TICKS.len() - 1]).log10()
}

pub fn draw(outcomes: &[Outcome]) -> String {
    let mut outcomes: Vec<&Outcome> = outcomes.iter().collect();
    outcomes.sort_by(|a, b| b.ratio().total_cmp(&a.ratio()));
    let bottom = TOP + ROW * outcomes.len();
    let mut lines = vec![
        format!(
            r#"<svg xmlns="http://www.w3.org/2000/svg" width="{WIDTH}" height="{}" font-family="sans-serif" font-size="12">"#,
            bottom + 10
        ),
        r#"<rect width="100%" height="100%" fill="white"/>"#.to_owned(),
        r#"<text x="10" y="18" font-weight="bold">How many times as fast as the fastest peer</text>"#
            .to_owned(),
    ];
    for tick in TICKS {
        let x = x_of(tick);
        lines.push(format!(r#"<path d="M{x:.0} {TOP}V{bottom}" stroke="gainsboro"/>"#));
        lines.push(format!(
            r#"<text x="{x:.0}" y="{}" text-anchor="middle">{tick}</text>"#,
            TOP - 6
        ));
    }
    for (row, outcome) in outcomes.iter().enumerate() {
        let (ratio, top) = (outcome.ratio(), TOP + ROW * row + 2);
        let (left, right) = (x_of(ratio.min(1.0)), x_of(ratio.max(1.0)));
        let (id, peer, baseline) = (&outcome.id, &outcome.peers[0].0, top + 11);
        let fill = if ratio < 1.0 { "firebrick" } else { "steelblue" };
        lines.extend([
            format!(r#"<text x="140" y="{baseline}" text-anchor="end">{id}</text>"#),
            format!(
                r#"<rect x="{left:.0}" y="{top}" width="{:.0}" height="14" fill="{fill}"/>"#,
                right - left
            ),
            format!(r#"<text x="{:.0}" y="{baseline}">{ratio:.1} {peer}</text>"#, right + 4.0),
        ]);
    }
    lines.join("\n") + "\n</svg>\n"
}
