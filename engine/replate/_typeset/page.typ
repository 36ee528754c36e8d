// Finished pages. Every line is broken and placed already, so nothing can overflow.
#import "faces.typ": *
#set document(title: data.title, date: none)
#set page(width: data.width * 1pt, height: data.height * 1pt, margin: 0pt)
#set text(..plain, top-edge: 0pt, bottom-edge: 0pt, lang: data.language)

#let joined = regex("[\\p{Arabic}\\p{Syriac}\\p{M}]")
#let at(x, y, body) = place(top + left, dx: x * 1pt, dy: y * 1pt, body)

// Spaces take up the difference from `width`, with help from the letters in a very loose line.
#let fitted(words, width, fills, size) = {
  let natural = measure(words).width
  let spare = width - natural
  let spaces = words.matches(" ").len()
  if spare >= 0pt and not fills {
    words
  } else if spare < -0.09 * size * spaces - 0.01pt {
    box(scale(x: width / natural * 100%, reflow: true, box(width: natural + 0.01pt, words)))
  } else {
    let gaps = calc.max(words.clusters().len() - 1, 1)
    let loose = calc.max(spare - 0.4 * size * spaces, 0pt) / gaps
    let most = if words.contains(joined) { 0 } else if spaces == 0 { 0.08 } else { 0.025 }
    let tracking = calc.min(loose, most * size)
    let spacing = (spare - tracking * gaps) / calc.max(spaces, 1)
    text(tracking: tracking, spacing: 100% + spacing, words)
  }
}

#for drawn in data.pages {
  page({
    for block in drawn.blocks {
      set text(..language(block))
      for (x, y, width, height, grey) in block.rules {
        at(x, y, rect(width: width * 1pt, height: height * 1pt, fill: luma(grey * 100%)))
      }
      for (x, y, width, height, file) in block.pictures {
        at(x, y, image(file, width: width * 1pt, height: height * 1pt))
      }
      for (x, y, width, face, size, words, fills) in block.lines {
        set text(..faces.at(face), size: size * 1pt)
        // The room is far wider than the line, which therefore cannot break again.
        let room = 3 * width + 100
        at(if block.rtl { x + width - room } else { x }, y, box(width: room * 1pt, {
          align(start, context fitted(words, width * 1pt, fills, size * 1pt))
        }))
      }
    }
    let (x, y, note) = drawn.note
    at(x, y, text(..faces.sans, size: 6.5pt, note))
  })
}
