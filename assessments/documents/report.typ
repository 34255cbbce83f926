// The page design of every PDF. All content arrives as JSON strings, which are never evaluated.
#let doc = json(bytes(sys.inputs.document))
#let tone(name) = rgb(doc.style.tones.at(name).at(0))
#let tint(name) = rgb(doc.style.tones.at(name).at(1))
#let teal = tone("info")
#let grey = rgb(doc.style.grey)
#let hairline = 0.5pt + rgb(doc.style.rule)
#let shorten(words, most) = {
  let letters = words.clusters()
  if letters.len() > most { letters.slice(0, most).join() + "…" } else { words }
}

#set document(title: doc.title)
#set text(
  font: json(bytes(sys.inputs.fonts)), fallback: false, size: if doc.compact { 10pt } else { 10.5pt },
  fill: rgb(doc.style.ink), lang: "en", region: "NZ", ligatures: false,
)
#set par(leading: if doc.compact { 0.55em } else { 0.62em }, spacing: if doc.compact { 0.85em } else { 1em })
#set list(indent: 2pt, body-indent: 7pt, spacing: 0.75em, marker: text(fill: teal, "•"))
#set enum(indent: 2pt, body-indent: 7pt, spacing: 0.75em)
// A long unbroken word, such as a link, may break anywhere rather than run off the page.
#show regex("\S{45,}"): word => word.text.clusters().map(box).join()
// A unit is never split, and a figure stays on the same line as it.
#show "mm/s": box
#show regex("\d (dB|mm/s|am|pm|km|m)\b"): figure-and-unit => figure-and-unit.text.replace(" ", "\u{a0}")
#show regex("Category [AB]\b|NZS \d"): name => name.text.replace(" ", "\u{a0}")

#set page(
  paper: "a4",
  margin: (x: 20mm, top: if doc.plain { 20mm } else { 25mm }, bottom: if doc.plain { 18mm } else { 22mm }),
  header: context if not doc.plain and here().page() > 1 {
    set text(size: 8.5pt, fill: grey)
    block(width: 100%, stroke: (bottom: hairline), inset: (bottom: 5pt))[
      #shorten(doc.title, 85) #h(1fr) #shorten(doc.reference, 40)
    ]
  },
  footer: context if not doc.plain {
    set text(size: 8.5pt, fill: grey)
    [#shorten(doc.subtitle, 85) #h(1fr)]
    if doc.mark != "" { text(fill: tone("warn"), weight: "bold", upper(doc.mark)) + h(1em) }
    [Page #here().page() of #counter(page).final().first()]
  },
  background: if doc.mark != "" {
    rotate(-40deg, text(size: 80pt, weight: "bold", fill: grey.transparentize(91%), upper(doc.mark)))
  },
)

#show title: set text(size: 22pt, fill: teal, weight: "bold")
#show title: set par(leading: 0.4em)
#show heading: set text(fill: teal, weight: "bold")
#show heading: set block(above: if doc.compact { 1.15em } else { 1.45em }, below: 0.7em, sticky: true)
#show heading.where(level: 1): set text(size: if doc.compact { 13pt } else { 14pt })
#show heading.where(level: 2): set text(size: 11.5pt)
#show heading.where(level: 3): set text(size: 10.5pt, fill: rgb(doc.style.ink))
#show figure.caption: set text(size: 9pt, fill: grey)
#show figure.caption: set align(left)

#let caption(b) = [#strong(b.label + ".") #b.caption]

#let facts(items) = table(
  columns: if doc.compact { (21%, 79%) } else { (27%, 73%) }, inset: (left: 0pt, right: 8pt, y: if doc.compact { 3.8pt } else { 5pt }), stroke: (_, _) => (bottom: hairline),
  ..items.map(((name, value)) => (text(fill: grey, name), value)).flatten(),
)

#let data-table(b) = {
  set text(size: 9pt)
  set par(leading: 0.5em)
  if b.caption != "" { block(sticky: true, above: 1.5em, below: 0.7em, text(fill: grey, caption(b))) }
  // A short table stays on one page; a long one repeats its heading row.
  let short = b.rows.len() <= 6 and b.rows.flatten().filter(c => c != none).map(str.len).sum(default: 0) < 900
  block(breakable: not short, table(
    columns: b.widths.map(share => share * 1fr),
    // Text that follows a right-aligned number needs more room from it.
    inset: (x, _) => (left: if x - 1 in b.numeric and x not in b.numeric { 12pt } else { 5pt }, right: 5pt, y: 4.5pt),
    stroke: (_, _) => (bottom: hairline),
    align: (x, y) => (if x in b.numeric { right } else { left }) + (if y == 0 { bottom } else { top }),
    table.header(..b.columns.map(name => table.cell(fill: teal, text(fill: white, weight: "bold", name)))),
    ..b.rows.map(row => row.map(((words, name)) => {
      let whole = words.len() < 600
      if name == none { table.cell(breakable: not whole, words) } else {
        table.cell(breakable: not whole, fill: tint(name), text(fill: tone(name), weight: "bold", words))
      }
    })).flatten(),
  ))
  if b.note != "" { block(above: 0.7em, text(size: 8.5pt, fill: grey, b.note)) }
  v(0.4em)
}

#let picture(b) = layout(area => {
  let shown = image(b.png, alt: b.alt, width: area.width * b.width_pct / 100)
  if measure(shown).height > 200mm { shown = image(b.png, alt: b.alt, height: 200mm) }
  if b.at("ring", default: none) != none {
    let (width, height) = measure(shown)
    let ring = circle(radius: 6pt, stroke: 2pt + tone("bad"))
    shown = box({ shown; place(top + left, dx: width * b.ring.at(0) - 6pt, dy: height * b.ring.at(1) - 6pt, ring) })
  }
  figure(shown, numbering: none, caption: if b.caption != "" { caption(b) })
})

#let notice(b) = block(
  width: 100%, fill: tint(b.tone), stroke: (left: 3pt + tone(b.tone)), inset: (x: 11pt, y: 10pt),
  breakable: b.text.len() > 1500,
  {
    if b.title != "" { block(below: 0.7em, text(fill: tone(b.tone), weight: "bold", b.title)) }
    par(b.text)
  },
)

#if not doc.plain {
  block(width: 100%, stroke: (top: 4pt + teal), inset: (top: 12pt), below: 14pt, {
    if doc.reference != "" { block(below: 12pt, text(fill: grey, weight: "bold", doc.reference)) }
    title(doc.title)
    if doc.subtitle != "" { block(above: 11pt, text(size: 13pt, fill: grey, doc.subtitle)) }
  })
  if doc.facts.len() > 0 { block(below: 16pt, facts(doc.facts)) }
}

// The answer, which comes before the first heading, also comes before the contents.
#let first-heading = doc.blocks.position(b => b.kind == "heading")
#for (at, b) in doc.blocks.enumerate() {
  if doc.contents and at == first-heading {
    outline(title: "Contents", depth: 1)
    pagebreak(weak: true)
  }
  if b.kind == "heading" {
    heading(level: b.level, numbering: if b.label != "" { (..) => b.label + " " }, b.text)
  } else if b.kind == "paragraph" {
    par(if b.small { text(size: 8.5pt, fill: grey, b.text) } else { b.text })
  } else if b.kind == "bullets" {
    if b.numbered { enum(..b.items) } else { list(..b.items) }
  } else if b.kind == "facts" {
    facts(b.items)
  } else if b.kind == "table" {
    data-table(b)
  } else if b.kind == "figure" {
    picture(b)
  } else if b.kind == "letterhead" {
    block(width: 100%, stroke: (bottom: 2pt + teal), inset: (bottom: 7pt), below: 12pt, {
      block(below: 7pt, text(size: 16pt, fill: teal, weight: "bold", b.name))
      text(size: 9pt, fill: grey, b.details)
    })
  } else if b.kind == "notice" {
    notice(b)
  } else {
    pagebreak(weak: true)
  }
}
