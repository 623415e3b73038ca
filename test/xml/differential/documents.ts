// Well-formed documents, and damaged copies of them. fast-check would take too long to make a million.

// Some differ in one place only, or in one byte of a character.
const NAMES =
  `a b ab abc abcd abcde abXde abcdefgh abcdefgi abcdXfghij abcdefghij A _ a-b a.b a1 p:a q:a p:b u:a :a a: a:b:c
  xml:lang xmlnsx __proto__ constructor é è Größe a·b ļ ľ aļ aľ имя има 名前 名称 a\u0301 𐐀 𐐁`.split(/\s+/);
const DECLARATIONS = ["xmlns", "xmlns:p", "xmlns:q", "xmlns:"];
const URIS = ["urn:1", "urn:2", "", " urn:1", "urn:&#49;"];
const WORDS = [
  ..."x|Some words|12.50| |\n  |\t|>|]|]] |]x]>|-x|?|;|=|/|#|é|ÿ|\u0080|\u0085|\u00a0|€|Ā|ļ|Ħ|Ģ|日本".split("|"),
  ..."😀|\u2028|\ud7ff|\ue000|\ufeff|\ufffd|\u007f".split("|"),
];
const REFERENCES =
  `&amp; &lt; &gt; &quot; &apos; &#9; &#10; &#13; &#32; &#38;amp; &#x3c; &#233; &#x20AC; &#x1f600; &#0065;
  &#x10FFFF; &nbsp; &euro; &nGt;`.split(/\s+/);
const XML_DECLARATIONS = [
  '<?xml version="1.0"?>',
  '<?xml version="1.0" encoding="utf-8"?>',
  "<?xml version='1.1' encoding='ISO-8859-1' standalone='no' ?>",
  '<?xml\nversion = "1.0"\tstandalone="yes"?>',
];
const DOCTYPES = ["<!DOCTYPE a>", '<!DOCTYPE a SYSTEM "a[1]>.dtd">', `<!DOCTYPE p:a PUBLIC '-//A//"B"' "a's.dtd" >`];
const DAMAGE = [
  ..."<>&;\"'/=!?-[]#x: \n\t1.\0\b\v\f\x1f\ufffe\uffff\ufeff\u00a0\u0085×÷·\u0301\u037e\u2028\u3000ļľĠ😀\u{f0000}",
  ...`<a> </a> <a/> </> <!-- --> -- <![CDATA[ ]]> <? ?> <?xml?> <?XML?> <?a?> <!a> &; &#; &#x; &#0; &#8; &#X41; &#xD800; &#xFFFE;
    &#x110000; &#1e2; &#-9; &#99999999999999999999; &bogus; &amp &AMP; &constructor; &__proto__; a="1" xmlns="urn:3"`.split(
    /\s+/,
  ),
  ' a="1"',
  ' xmlns:p="urn:3"',
  '<!DOCTYPE a [<!ENTITY amp "x"><!ATTLIST a b CDATA "c">]>',
  ...XML_DECLARATIONS,
  ...DOCTYPES,
];

/** The same seed gives the same documents. */
export class Documents {
  #state;
  #names;
  #words;

  constructor(seed) {
    this.#state = seed;
  }

  wellFormed() {
    // With few names they repeat, as in real data, so the scanner makes guesses and some are nearly right.
    const first = this.#below(NAMES.length);
    this.#names = [...NAMES.slice(first, first + 3), this.#pick(NAMES)];
    this.#words = this.#below(2) ? WORDS : WORDS.slice(0, WORDS.indexOf("€"));
    const beside = () => this.#some(2, () => (this.#below(2) ? this.#space() : this.#aside()));
    const declaration = this.#below(2) ? this.#pick(XML_DECLARATIONS) : "";
    const doctype = this.#below(6) ? "" : this.#pick(DOCTYPES);
    return this.#space() + declaration + beside() + doctype + beside() + this.#element(0) + beside();
  }

  damaged(text) {
    const characters = [...text];
    for (let count = this.#below(4) ? 1 : 3; count > 0; count--) {
      const at = this.#below(characters.length + 1);
      const from = this.#below(characters.length);
      this.#pick([
        () => characters.splice(at, 0, this.#pick(DAMAGE)),
        () => characters.splice(at, 1, this.#pick(DAMAGE)),
        () => characters.splice(at, 1),
        () => characters.splice(at, this.#below(12)),
        () => characters.splice(at, 0, ...characters.slice(from, from + this.#below(20))),
        () => characters.splice(at, 1, characters[from] ?? ""),
        () => (this.#below(4) ? characters.splice(at, 0, this.#pick(DAMAGE)) : characters.splice(at)),
        () => this.#renameOne(characters),
      ])();
    }
    return characters.join("");
  }

  #renameOne(characters) {
    const text = characters.join("");
    const name = this.#pick([...text.matchAll(/(?<=<\/?)[^\s<>/!?]+|[^\s<>]+(?==)/gu)]);
    if (!name) return;
    const renamed = text.slice(0, name.index) + this.#pick(this.#names) + text.slice(name.index + name[0].length);
    characters.splice(0, characters.length, ...renamed);
  }

  #element(depth) {
    const name = this.#pick(this.#names);
    const start = `<${name}${this.#attributes()}${this.#space()}`;
    if (this.#below(6) === 0) return `${start}/>`;
    const content = this.#some(depth < 3 ? 5 : 1, () => {
      const kind = this.#below(10);
      if (kind < 4 && depth < 5) return this.#element(depth + 1);
      if (kind === 4) return `<![CDATA[${this.#text(["<a>", "&", "&amp;", "]]", '"']).replaceAll("]]>", "]] >")}]]>`;
      return kind === 5 ? this.#aside() : `${this.#text([...REFERENCES, '"', "'"]).replace(/(^|\])>/g, "$1 >")}`;
    });
    return `${start}>${content}</${name}${this.#space()}>`;
  }

  #attributes() {
    const written = new Set();
    return this.#some(this.#below(2) * 3, () => {
      const declares = this.#below(4) === 0;
      const name = this.#pick(declares ? DECLARATIONS : this.#names);
      if (written.has(name)) return "";
      written.add(name);
      const [quote, other] = this.#below(3) ? `"'` : `'"`;
      const value = declares ? this.#pick(URIS) : this.#text([...REFERENCES, other, "]]>"]);
      return `${this.#space() || " "}${name}${this.#space()}=${this.#space()}${quote}${value}${quote}`;
    });
  }

  #aside() {
    const text = this.#text(["<a>", "&", "]]>", '"', "??"]);
    if (this.#below(2)) return `<!--${text}-->`;
    const target = this.#pick([...this.#names, "xml-stylesheet"]);
    return `<?${target}${text && " "}${text.replaceAll("?>", "? >")}?>`;
  }

  #text(special) {
    return this.#some(3, () => this.#pick(this.#below(4) ? this.#words : special));
  }

  #space() {
    return this.#below(5) ? "" : this.#pick([" ", "\n", "\t", " \n "]);
  }

  #some(most, part) {
    return Array.from({ length: this.#below(most + 1) }, part).join("");
  }

  #pick(choices) {
    return choices[this.#below(choices.length)];
  }

  // A counter, scrambled as MurmurHash3 finishes a hash.
  #below(limit) {
    this.#state = (this.#state + 0x9e3779b9) | 0;
    let bits = Math.imul(this.#state ^ (this.#state >>> 16), 0x85ebca6b);
    bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
    return Math.floor((((bits ^ (bits >>> 16)) >>> 0) / 2 ** 32) * limit);
  }
}
