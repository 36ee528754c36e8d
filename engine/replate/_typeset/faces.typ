// What measuring and setting share. Without ligatures, one letter is one glyph.
#let data = json(bytes(sys.inputs.data))
#let faces = json(bytes(sys.inputs.faces)).map(face => (face.name, (
  font: face.families,
  weight: face.weight,
  style: if face.italic { "italic" } else { "normal" },
  number-type: if face.lining { "lining" } else { auto },
))).to-dict()
#let plain = (ligatures: false, overhang: false, cjk-latin-spacing: none)
#let language(of) = (lang: of.language, dir: if of.rtl { rtl } else { ltr })
