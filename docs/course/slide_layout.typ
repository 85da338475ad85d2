// The look of the slides, and their two drawings. Only fonts that come inside Typst are used, and no date.

#let blue = rgb("#0b4f8a")
#let orange = rgb("#e69f00")
#let quiet = luma(95)

#let deck(title: none, body) = {
  set document(title: title, date: none)
  set page(paper: "presentation-16-9", margin: (x: 1.6cm, top: 1.2cm, bottom: 1.5cm))
  set text(font: "Libertinus Serif", size: 22pt, lang: "en", region: "GB")
  set list(spacing: 0.95em, marker: text(blue)[•])
  set enum(spacing: 0.85em)
  set table(stroke: (_, y) => (bottom: if y == 0 { 1pt } else { 0.4pt + luma(200) }), inset: (x: 10pt, y: 9pt))
  show table.cell.where(y: 0): strong
  show heading: set text(29pt, blue)
  show math.equation: set text(font: "New Computer Modern Math")
  show regex("OC-[0-9]+"): box
  show regex("\b(ratio|Table|Figure|Algorithm|Experiment|[Ss]tep|[Nn]otebook) [0-9I]"): it => it.text.replace(" ", "\u{a0}")
  body
}

// One page. What does not fit is an error, and is not cut off or run over.
#let slide(title, notebook, body, ask: false) = page(
  fill: if ask { orange.lighten(90%) },
  footer: context text(12pt, quiet)[Notebook #notebook #h(1fr) #counter(page).display()],
  grid(rows: (auto, 1fr), columns: 100%, row-gutter: 0.9em, heading(if ask [Ask: #title] else { title }), layout(room => {
    let needed = measure(body, width: room.width).height
    assert(needed <= room.height, message: "The slide " + repr(title) + " is too full.")
    block(height: room.height, align(horizon, body))
  })),
)

#let beside(left, right, share: 1fr) = grid(columns: (share, 1fr), column-gutter: 1.2em, align: horizon, left, right)
#let aside(body) = text(17pt, quiet, body)

// A request from A to `target` on the triangle: its primary solid, its backup dashed.
#let triangle(target, caption) = {
  let at = (A: (0.6cm, 4.8cm), B: (6.4cm, 4.8cm), C: (3.5cm, 0.6cm))
  let other = if target == "B" { "C" } else { "B" }
  let dashed = (paint: orange, thickness: 4pt, dash: "dashed")
  let drawing = box(width: 7cm, height: 5.4cm, {
    for (from, to, stroke) in (("A", target, 4pt + blue), ("A", other, dashed), (other, target, dashed)) {
      place(top + left, line(start: at.at(from), end: at.at(to), stroke: stroke))
    }
    for (name, (x, y)) in at {
      place(top + left, dx: x - 0.6cm, dy: y - 0.6cm, circle(radius: 0.6cm, fill: white, stroke: 1pt, inset: 0pt, align(center + horizon, name)))
    }
  })
  align(center, stack(spacing: 0.6em, drawing, caption))
}

// A row for each fibre and a box for each wavelength. A box holds pairs of a bandwidth and a colour.
#let wavelengths(fibres, capacity) = {
  let part((size, colour)) = box(width: size / capacity * 100%, height: 100%, fill: colour, {
    align(center + horizon, text(16pt, if colour == blue { white } else { black }, str(size)))
  })
  let wavelength(parts) = box(width: 4.6cm, height: 1cm, align(left, stack(dir: ltr, ..parts.map(part))), ..if parts == () {
    (fill: luma(235))
  } else { (stroke: 1.5pt) })
  grid(
    columns: 3, gutter: 0.4em, align: center + horizon,
    [], aside[wavelength 1], aside[wavelength 2],
    ..fibres.pairs().map(((name, boxes)) => (name, ..boxes.map(wavelength))).flatten(),
  )
}
