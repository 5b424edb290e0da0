// The example's paper: one page for each entry of `pages`, with an issuer, a title and pairs of label and value.
#set document(date: none)
#set page(width: 148mm, height: 150mm, margin: 12mm, footer: text(8pt)[Made-up document for the Pavetrace example])
#set text(11pt)
#for (index, each) in json(bytes(sys.inputs.pages)).enumerate() {
  if index > 0 { pagebreak() }
  text(15pt, weight: "bold", each.issuer)
  parbreak()
  text(12pt, each.title)
  line(length: 100%)
  table(columns: (auto, 1fr), stroke: none, inset: (x: 0pt, y: 4.5pt), column-gutter: 9mm, ..each.cells.flatten())
}
