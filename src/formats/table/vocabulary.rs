//! What a column's name says of its values, in many languages and spellings.

use super::names::{bare_name, is_generic, is_placeholder, plain_name};

// The words are in lower case and without accents. Scripts without spaces match within a name.
const SOURCES: &str = "source src from origin orig start begin departure dep sender send seller \
    payer debtor lender donor exporter reporter author owner winner home ego tail parent left out \
    pickup supplier upstream regulator bait de von quelle absender herkunft abflug origen \
    origem origine desde fuente fonte remitente remetente emisor emissor emetteur expediteur \
    mittente da depart van bron afzender fran od z zrodlo nadawca kaynak gonderen pengirim dari \
    asal от из откуда источник отправитель плательщик 源 起 发送 发件 出发 付款 转出 主叫 送信 \
    差出 出発 発信 始点 출발 발신 보낸 من مرسل";
const TARGETS: &str = "target tgt trg to destination dest dst end stop arrival arr receiver \
    recipient recv buyer payee beneficiary creditor borrower importer partner reader loser away \
    alter head child right in dropoff customer downstream prey a para hacia hasta vers nach an ziel \
    empfanger empfaenger ankunft destino destinazione destinatario destinataire receptor recepteur \
    cible arrivee naar doel ontvanger till do cel odbiorca hedef alici penerima ke tujuan кому куда \
    цель получатель 目标 目的 终 接收 收件 到达 收款 转入 被叫 受信 宛先 到着 着信 終点 도착 수신 받는 \
    إلى مستلم";
/// These pairs as often bound a span of time, pages or positions, or are two sides of anything.
const SPANS: [&str; 4] = ["start", "begin", "left", "out"];
/// The endings of `caller` and `callee`, `mentor` and `mentee`, `citing` and `cited`.
const AGENTS: [[&str; 2]; 4] = [["er", "ee"], ["or", "ee"], ["ing", "ed"], ["er", "ed"]];
/// The marks of `gene1` and `gene2`, and of the third that would make them a series.
const TWINS: [[&str; 3]; 6] = [
    ["1", "2", "3"],
    ["0", "1", "2"],
    ["a", "b", "c"],
    ["i", "j", "\0"],
    ["u", "v", "\0"],
    ["", "1", "2"],
];

const TIMES: &str = "t ts time timestamp date datetime year yr month day hour minute week step \
    epoch period season created updated when datum zeit jahr monat fecha hora ano anno annee jour \
    heure tijd jaar czas rok tarih tanggal дата время год 时间 日期 年 時間 日時 日付 시간 날짜";
/// These could weigh an edge.
const STRENGTHS: &str = "weight weights score amount amt rating similarity confidence count freq \
    frequency strength value sum total quantity qty volume flow gewicht \
    betrag anzahl wert poids montant nombre valeur peso monto importe cantidad valor \
    importo bedrag waga kwota вес сумма количество 权重 金额 数量 次数 重み 金額 금액";
const MEASURES: &str = "balance price cost fee age size length distance lat latitude lon lng \
    longitude x y z rank pvalue percent share rate sales duration minutes seconds dauer duree preis prix precio цена";
const CATEGORIES: &str = "type kind status category class label relation predicate currency \
    gender sex color colour typ art tipo categoria categorie kategorie тип 类型 種類";
const THINGS: &str = "account address customer client member student player team company firm \
    artist film song track book isbn article drug disease species station airport host ip email \
    phone kunde konto nutzer benutzer produkt artikel usuario cliente cuenta producto utilisateur \
    compte produit пользователь клиент товар 用户 商品 账户 ユーザー";
/// Whole names of columns that say something of a row, and are no end of its edge.
const OF_THE_ROW: &str = "weight weights edgeweight date datetime time timestamp edgeid rowid \
    index unnamed0 indexlevel0 rownr rownames";
const TOTALS: &str = "total totals sum all summe gesamt gesamtergebnis totaal totale итог итого \
    合计 总计 合計 総計";

#[derive(Clone, Copy, PartialEq)]
pub enum Meaning {
    Time,
    Strength,
    Measure,
    Category,
    /// Something that is often a node.
    Thing,
    Unknown,
}

/// How two names belong together.
#[derive(Clone, Copy, PartialEq)]
pub enum Pairing {
    /// `payer` and `payee`, `nameOrig` and `nameDest`.
    Directed,
    /// `start` and `end`.
    Span,
    /// `gene_a` and `gene_b`.
    Twins,
    /// `from_user` and `recipient`.
    Loose,
}

#[derive(Default)]
pub struct Name {
    plain: String,
    words: Vec<String>,
    /// What is left without a word for a source, and without one for a target, with that word.
    stems: [Vec<(String, &'static str)>; 2],
}

impl Name {
    pub fn new(field: &str) -> Self {
        if is_placeholder(field) {
            return Self::default();
        }
        let plain: String = plain_name(field).chars().map(without_accent).collect();
        let stems = [SOURCES, TARGETS].map(|list| {
            let found = list.split_whitespace().filter(|word| plain.contains(word));
            found.flat_map(|word| without(&plain, word).map(move |stem| (stem, word))).collect()
        });
        Self { words: words(bare_name(field)), plain, stems }
    }

    pub fn is_given(&self) -> bool {
        !self.plain.is_empty()
    }

    pub fn is_one_word(&self) -> bool {
        self.words.len() == 1
    }

    fn has_one_of(&self, list: &str) -> bool {
        let is_unspaced = |word: &str| word.starts_with(|letter| letter >= '\u{3000}');
        list.split_whitespace().any(|word| {
            self.words.iter().any(|own| own == word)
                || is_unspaced(word) && self.plain.contains(word)
        })
    }

    pub fn meaning(&self) -> Meaning {
        let meanings = [
            (TIMES, Meaning::Time),
            (STRENGTHS, Meaning::Strength),
            (MEASURES, Meaning::Measure),
            (CATEGORIES, Meaning::Category),
            (THINGS, Meaning::Thing),
        ];
        let is_thing = self.plain != "id"
            && (is_generic(&self.plain)
                || self.words.iter().any(|word| word != "id" && is_generic(word)));
        let listed = meanings.into_iter().find(|(list, _)| self.has_one_of(list));
        listed.map_or(if is_thing { Meaning::Thing } else { Meaning::Unknown }, |found| found.1)
    }

    pub fn is_of_the_row(&self) -> bool {
        OF_THE_ROW.split_whitespace().any(|name| name == self.plain)
    }

    pub fn is_id(&self) -> bool {
        self.plain == "id" || self.has_one_of("no nr index row hash uuid")
    }

    pub fn is_parent(&self) -> bool {
        self.has_one_of(
            "parent manager boss supervisor reports eltern padre pai родитель 父 上级 親",
        )
    }

    pub fn is_step(&self) -> bool {
        self.has_one_of("sequence seq step order position reihenfolge ordre orden")
    }

    pub fn is_total(&self) -> bool {
        self.has_one_of(TOTALS)
    }

    /// Whether a whole word of it is one for a source, or for a target.
    fn has_role(&self, end: usize) -> bool {
        let is_telling = |word: &str| word.len() > 2 && !SPANS.contains(&word) || word == "to";
        let is_whole = |word: &str| self.words.iter().any(|own| own == word);
        self.stems[end].iter().any(|&(_, word)| is_telling(word) && is_whole(word))
    }

    /// How it goes with `target`, if it names the source, among `all` the table's names.
    pub fn pairing(&self, target: &Self, all: &[Self]) -> Option<Pairing> {
        if !self.is_given() || !target.is_given() {
            return None;
        }
        let is_shared = |stem: &String| target.stems[1].iter().any(|other| other.0 == *stem);
        if let Some((_, word)) = self.stems[0].iter().find(|(stem, _)| is_shared(stem)) {
            return Some(if SPANS.contains(word) { Pairing::Span } else { Pairing::Directed });
        }
        let differ_by = |[one, other]: [&str; 2], least: usize| {
            let swapped = |(at, _)| {
                let (before, after) = (&self.plain[..at], &self.plain[at + one.len()..]);
                (at >= least && target.plain == [before, other, after].concat()).then_some(at)
            };
            self.plain.match_indices(one).find_map(swapped)
        };
        if AGENTS.into_iter().any(|endings| differ_by(endings, 3).is_some()) {
            return Some(Pairing::Directed);
        }
        let are_twins = |[one, two, three]: [&str; 3]| {
            differ_by([one, two], 0).is_some_and(|at| {
                let third = [&self.plain[..at], three, &self.plain[at + one.len()..]].concat();
                all.iter().all(|name| name.plain != third)
            })
        };
        if TWINS.into_iter().any(are_twins) {
            return Some(Pairing::Twins);
        }
        (self.has_role(0) && target.has_role(1)).then_some(Pairing::Loose)
    }
}

/// What is left of a name without each mention of a word.
fn without<'a>(name: &'a str, word: &'a str) -> impl Iterator<Item = String> + 'a {
    name.match_indices(word).map(|(at, _)| [&name[..at], &name[at + word.len()..]].concat())
}

/// Cuts at punctuation, at digits, and before a capital that follows a small letter.
fn words(name: &str) -> Vec<String> {
    let (mut words, mut last) = (Vec::<String>::new(), ' ');
    for letter in name.chars().take(64) {
        if letter.is_alphabetic() {
            if !last.is_alphabetic() || last.is_lowercase() && letter.is_uppercase() {
                words.push(String::new());
            }
            if let Some(word) = words.last_mut() {
                word.extend(letter.to_lowercase().map(without_accent));
            }
        }
        last = letter;
    }
    words
}

fn without_accent(letter: char) -> char {
    const ACCENTED: &str = "àáâãäåçèéêëìíîïıłñòóôõöøùúûüźż";
    const PLAIN: &[u8] = b"aaaaaaceeeeiiiiilnoooooouuuuzz";
    ACCENTED.chars().position(|other| other == letter).map_or(letter, |at| PLAIN[at].into())
}
