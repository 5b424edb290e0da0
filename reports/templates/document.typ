// Prints a reports.document.Document. It arrives as JSON, so no text in it is ever read as markup.
#let doc = json(bytes(sys.inputs.document))

#let (ink, muted, rule, wash, accent) = ("#1c2430", "#55606e", "#d5dae1", "#f4f6f8", "#17456b").map(rgb)
#let tones = (
  neutral: (accent, wash),
  good: (rgb("#14623f"), rgb("#e4f3ea")),
  warn: (rgb("#7a4b00"), rgb("#fdf2d9")),
  bad: (rgb("#a1221b"), rgb("#fbe7e5")),
)

#set document(title: doc.title.text + ": " + doc.kind, date: none)
// The last font is built into Typst, so the PDF can be made on a machine with no fonts.
#set text(font: ("Liberation Sans", "Arial", "Helvetica", "Libertinus Serif"), size: 9.5pt, fill: ink, lang: "en")
#set par(leading: 0.6em, spacing: 0.95em)
#set page(paper: "us-letter", margin: (x: 18mm, top: 19mm, bottom: 21mm), footer: context {
  set text(size: 7.5pt, fill: muted)
  grid(columns: (1fr, auto), gutter: 2em, doc.footer.text, counter(page).display("1 / 1", both: true))
})
#set heading(numbering: "1.1")
#show heading.where(level: 1): it => block(
  width: 100%, above: 2.2em, below: 1em, inset: (bottom: 5pt), stroke: (bottom: 0.6pt + rule), sticky: true,
  text(size: 13.5pt, fill: accent, it),
)
#show heading.where(level: 2): set text(size: 11pt)
#show heading.where(level: 2): set block(above: 1.7em, below: 0.85em)
#show outline.entry.where(level: 1): set text(weight: "bold")

// A long name may have no space to break at, and would run over its neighbour.
#let wrappable(words) = words.replace(regex("[^\s/-]{30,}"), long => long.text.clusters().chunks(8).map(array.join).join("\u{200b}"))

#let inline(cell) = {
  let words = wrappable(cell.text)
  if cell.style == "plain" { words }
  else if cell.style == "code" {
    // A hash stays whole, so that it can be copied. A signature takes two lines.
    text(font: "DejaVu Sans Mono", size: 0.86em, cell.text.clusters().chunks(64).map(array.join).join("\n"))
  }
  else if cell.style == "missing" { text(fill: tones.warn.first(), style: "italic", words) }
  else {
    let (dark, light) = tones.at(cell.style)
    box(fill: light, radius: 2pt, inset: (x: 3pt), outset: (y: 2pt), text(fill: dark, size: 0.92em, weight: "bold", words))
  }
  if cell.detail != "" { linebreak(); text(size: 0.9em, fill: muted, wrappable(cell.detail)) }
}

#let caption(words) = block(sticky: true, above: 1.4em, below: 0.6em, text(size: 8.5pt, weight: "bold", wrappable(words)))

#let follows-number(it, index) = index > 0 and it.columns.at(index - 1).numeric and not it.columns.at(index).numeric

// Each column gets the width of its longest cell. What is left over is shared equally; where they do not all fit,
// the widest columns wrap, and share the room in step with how much they hold.
#let widths(it, room) = {
  let wanted = it.columns.enumerate().map(((index, column)) => {
    let longest = it.rows.map(row => row.at(index)).sorted(key: cell => -calc.max(cell.text.len(), cell.detail.len()))
    let samples = longest.slice(0, calc.min(6, longest.len())).map(inline) + column.title.split(" ")
    if it.total != none { samples.push(strong(inline(it.total.at(index)))) }
    let padding = if follows-number(it, index) { 18pt } else { 10pt }
    padding + calc.max(..samples.map(sample => measure(sample).width * if type(sample) == str { 1.1 } else { 1 }))
  })
  let spare = room - wanted.sum()
  if spare >= 0pt { return wanted.map(width => width + spare / wanted.len()) }
  let wraps(width) = width >= calc.min(room / 5, calc.max(..wanted))
  let weight(width) = if wraps(width) { calc.pow(calc.min(width, 2 * room) / 1pt, 0.8) } else { 0 }
  let left = room - wanted.filter(width => not wraps(width)).sum(default: 0pt)
  let shared = wanted.map(width => if wraps(width) { left * weight(width) / wanted.map(weight).sum() } else { width })
  if shared.any(width => width < 18pt) { wanted.len() } else { shared }
}

#let data-table(it) = {
  caption(it.caption.text)
  set text(size: 8pt)
  set par(leading: 0.5em)
  let header = it.columns.map(column => text(fill: muted, weight: "bold", column.title))
  let total = if it.total == none { () } else { it.total.map(cell => strong(inline(cell))) }
  let body = it.rows.map(row => row.map(inline))
  layout(page => {
    let is-long = it.rows.len() > 13 or it.rows.flatten().any(cell => cell.text.len() + cell.detail.len() > 120)
    block(breakable: is-long, table(
      columns: widths(it, page.width),
      inset: (x, _) => (left: if follows-number(it, x) { 12pt } else { 4pt }, right: 4pt, y: 3.8pt),
      align: (x, y) => (if it.columns.at(x).numeric { right } else { left }) + (if y == 0 { bottom } else { top }),
      fill: (_, y) => if y == 0 { wash },
      stroke: (_, y) => (bottom: 0.4pt + rule, top: if y == it.rows.len() + 1 { 0.8pt + ink }),
      table.header(..header),
      ..(body.flatten() + total).map(cell => table.cell(breakable: false, cell)),
    ))
  })
  if it.remark != "" { text(fill: muted, it.remark) }
}

#let show-block(it) = {
  if it.kind == "paragraph" { par(inline(it.content)) }
  else if it.kind == "note" {
    let (dark, light) = tones.at(it.content.style)
    block(width: 100%, fill: light, stroke: (left: 2pt + dark), inset: 7pt, wrappable(it.content.text))
  } else if it.kind == "tiles" {
    grid(columns: (1fr,) * it.pairs.len(), gutter: 6pt, fill: wash, inset: 8pt, ..it.pairs.map(((label, value)) => {
      text(size: 15pt, weight: "bold", fill: accent, value.text); linebreak(); text(size: 8pt, fill: muted, label.text)
    }))
  } else if it.kind == "facts" {
    set text(size: 9pt)
    table(
      columns: (44mm, 1fr), inset: (left: 0pt, y: 4.5pt), stroke: (_, _) => (bottom: 0.4pt + rule),
      ..it.pairs.map(((label, value)) => (text(fill: muted, wrappable(label.text)), inline(value))).flatten(),
    )
  } else if it.kind == "figure" {
    caption(it.caption.text)
    image(bytes(it.svg), format: "svg", width: 94%, alt: it.caption.text)
  } else { data-table(it) }
}

#block(width: 100%, inset: (bottom: 9pt), stroke: (bottom: 2pt + accent), below: 1.4em, {
  par(text(size: 8.5pt, weight: "bold", fill: accent, tracking: 0.08em, upper(doc.kind)))
  par(spacing: 0.6em, text(size: 21pt, weight: "bold", wrappable(doc.title.text)))
  par(text(size: 10.5pt, fill: muted, doc.subtitle.text))
})
#for item in doc.opening { show-block(item) }
#if doc.sections.len() > 0 { block(breakable: false, above: 2em, outline(title: "Contents", indent: 1.2em)) }
#for section in doc.sections {
  heading(level: 1, section.title)
  for item in section.blocks { show-block(item) }
  for part in section.subsections {
    heading(level: 2, part.title)
    for item in part.blocks { show-block(item) }
  }
}
