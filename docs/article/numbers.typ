// Reading the results, and writing them as text. A cell is only ever a number or a string, never markup.

#let _table(file, as-text) = {
  let number = regex("^-?(inf|[0-9]+(\.[0-9]*)?(e[-+]?[0-9]+)?)$")
  let parsed(cell) = if not as-text and cell.contains(number) { float(cell) } else { cell }
  let rows = csv(file, row-type: dictionary)
  assert(rows != (), message: file + " has no rows.")
  rows.map(row => (file: file) + row.pairs().map(((column, cell)) => (column, parsed(cell))).to-dict())
}

#let results(name, as-text: false) = _table("figures/" + name + ".csv", as-text)
#let given(name) = _table("data/" + name + ".csv", false)
#let picture(name, ..options) = image("figures/" + name + ".pdf", ..options)

// The rows that have these values, and the only such row.
#let where(rows, ..wanted) = {
  let found = rows.filter(row => wanted.named().pairs().all(((key, value)) => row.at(key, default: none) == value))
  assert(found != (), message: rows.first().file + " has no row with " + repr(wanted.named()) + ".")
  found
}
#let one(rows, ..wanted) = {
  let found = where(rows, ..wanted)
  assert(found.len() == 1, message: rows.first().file + " has several rows with " + repr(wanted.named()) + ".")
  found.first()
}
#let column(rows, name) = rows.map(row => row.at(name))
#let least(values) = calc.min(..values)
#let most(values) = calc.max(..values)
#let median(values) = {
  let (ordered, middle) = (values.sorted(), (values.len() - 1) / 2)
  (ordered.at(calc.floor(middle)) + ordered.at(calc.ceil(middle))) / 2
}
#let over-paper(row) = row.mean / row.paper

// Guards a statement that is made in words. If the results stop supporting it, there is no article.
#let says(holds, statement) = assert(holds, message: "it says that " + statement + ", which no longer holds.")

#let num(value, digits: 0) = {
  let figures = str(int(calc.round(calc.abs(value) * calc.pow(10, digits))))
  figures = "0" * calc.max(0, digits + 1 - figures.len()) + figures
  let point = figures.len() - digits
  let whole = figures.slice(0, point).rev().clusters().chunks(3).map(array.join).join(",").rev()
  (if value < 0 and int(figures) != 0 { "−" }) + whole + (if digits > 0 { "." + figures.slice(point) })
}
#let percent(share, digits: 0) = num(100 * share, digits: digits) + "%"
#let word(count) = {
  let words = "no one two three four five six seven eight nine ten eleven twelve".split()
  words.at(int(count), default: num(count))
}
#let span(values, as-text: num, ..options) = {
  (least(values), most(values)).map(value => as-text(value, ..options)).dedup().join(" to ")
}
#let percents = span.with(as-text: percent)
#let listed(values) = values.map(str).join(", ", last: " and ")

// A mean with the wider side of its 95% interval.
#let interval(row, digits: 0, scale: 1, step: none) = {
  let half = calc.max(row.high - row.mean, row.mean - row.low)
  let shown(value) = num(if step == none { value } else { step * calc.round(value / step) }, digits: digits)
  shown(scale * row.mean) + "\u{a0}±\u{a0}" + shown(calc.abs(scale) * half)
}
#let percent-interval(row, digits: 2) = interval(row, digits: digits, scale: 100) + "%"

// For an "at most": rounded away from the values that it bounds.
#let ceiled(value, digits: 0) = calc.ceil(value * calc.pow(10, digits)) / calc.pow(10, digits)
