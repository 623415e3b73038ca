import type { Name } from "../../lambda/xml/names.ts";
import { wordsOf } from "./labels.ts";

const pairs = (text: string): [string, string][] =>
  Array.from(text.matchAll(/(\w+)=(\w+)/g), ([, short = "", long = ""]) => [short, long]);

/** Only those that are no word themselves, and mean one thing in business data. */
const COMMON = new Map(
  pairs(`acct=account addr=address amt=amount avg=average ccy=currency cd=code cnt=count ctry=country cust=customer
    dept=department desc=description descr=description dt=date msg=message nbr=number nm=name num=number org=organisation
    pct=percent pmt=payment qty=quantity ref=reference refs=references seq=sequence tm=time txn=transaction`),
);

/** ISO 20022's messages abbreviate every word. */
const ISO_20022 = new Map([
  ...COMMON,
  ...pairs(`accptnc=acceptance addtl=additional adr=address agt=agent amdmnt=amendment authstn=authorisation avlbty=availability
    bal=balance bk=bank bldg=building bookg=booking br=bearer brnch=branch btch=batch cdt=credit cdtr=creditor
    chq=cheque chrg=charge chrgs=charges clr=clearing colltn=collection cre=creation cstmr=customer ctct=contact ctgy=category
    ctrl=control cxl=cancellation dbt=debit dbtr=debtor doc=document domn=domain drct=direct dtld=detailed dtls=details
    dvsn=division elctrnc=electronic exctn=execution fin=financial fmly=family fr=from grp=group hdr=header inf=information
    ind=indicator initg=initiating initn=initiation instd=instructed instg=instructing instn=institution instr=instruction
    instrm=instrument intr=inter intrmy=intermediary intrst=interest issr=issuer itm=item lcl=local lgl=legal lvl=level
    mmb=member mndt=mandate mtd=method nb=number ntfctn=notification ntries=entries ntry=entry orgnl=original orgtr=originator
    othr=other ownr=owner pg=page pgntn=pagination pric=price prtry=proprietary prty=priority prvt=private pst=post
    pstl=postal pties=parties pty=party purp=purpose rcpt=recipient rcrd=record reqd=requested rfrd=referred rltd=related
    rmt=remittance rmtd=remitted rpt=report rsn=reason rtr=return rvsl=reversal schme=scheme sgntr=signature src=source
    stmt=statement strd=structured strt=street sts=status sttlm=settlement summry=summary svc=service svcr=servicer
    sys=system tp=type trf=transfer trgt=target ttl=total twn=town tx=transaction txs=transactions ultmt=ultimate
    ustrd=unstructured val=value xchg=exchange agts=agents dts=dates cpy=copy dplct=duplicate res=residence`),
]);

/** `CreDtTm` gives "creation date time". A name without abbreviations stays as it is. */
export function spellOut({ local, uri }: Name): string {
  const known = uri.startsWith("urn:iso:std:iso:20022:") ? ISO_20022 : COMMON;
  const words = wordsOf(local);
  const inFull = words.map((word) => known.get(word.toLowerCase()) ?? word);
  return inFull.some((word, index) => word !== words[index]) ? inFull.join(" ") : local;
}
