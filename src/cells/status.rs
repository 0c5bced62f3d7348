//! The words for a unit that has failed, and for one that has not, in English and French.

use super::text::loosely;

const FAILED: &str = "f,fail,failed,failure,failures,broken,burst,dead,died,event,\
    défaillant,défaillante,défaillance,panne,en panne,rompu,rompue,rupture,cassé,cassée,casse,hs,hors service";
const RUNNING: &str = "s,suspended,suspension,suspend,censored,right censored,right-censored,running,working,alive,\
    survived,survivor,unfailed,not failed,in service,ok,runout,run-out,intact,intacte,\
    censuré,censurée,censure,suspendu,suspendue,en service,en marche,en fonctionnement,survivant,survivante";
const YES: &str = "1,yes,y,true,oui,vrai";
const NO: &str = "0,no,n,false,non,faux";

fn is_among(words: &str, cell: &str) -> bool {
    words.split(',').any(|word| loosely(word) == cell)
}

/// `None` for a word that is not known. `C` is not, since it could be censored, complete or cassé.
pub fn has_failed(cell: &str) -> Option<bool> {
    let cell = loosely(cell);
    let lists = [(FAILED, true), (RUNNING, false), (YES, true), (NO, false)];
    lists.into_iter().find(|(words, _)| is_among(words, &cell)).map(|(_, has_failed)| has_failed)
}

/// Whether a cell means the same under any header, as a yes or a 1 does not.
pub fn says_what_happened(cell: &str) -> bool {
    let cell = loosely(cell);
    is_among(FAILED, &cell) || is_among(RUNNING, &cell)
}

/// Whether a yes under this header is a unit that has not failed.
pub fn names_the_opposite(header: &str) -> bool {
    let header = loosely(header);
    ["censored", "censure", "suspended", "suspendu", "running", "survived"].iter().any(|word| header.contains(word))
}
