// Knows a redirect by its text, for dumps that do not mark them: old schemas, and what scrapers write.
import type { Namespaces } from '../text/namespaces.js';

/** Enough for the word and a title with every byte escaped. */
export const REDIRECT_BYTES = 1024;

/** What MediaWiki takes for "redirect" in the languages that have a word of their own. */
const LOCAL_WORDS = `
  aanstuur adkas ail-cyfeirio ailgyfeirio al aliah alidirekti alidirektu alih ancaminar athsheoladh aýdaw
  beralîkirin birzuzendu daskedyans deurverwiezing dirección dirijar doorverwijzing duurverwiezing endrecera
  fihodinana hetenayiş istiqamətləndir istiqamətləndirmə kiahou kúfù leidt_öm_op lencong ohjaus omdiriger
  omdirigering ođđasitstivren patrz peradresavimas presmeruj preusmeri preusmeritev preusmjeri przekieruj
  pupinah pusapuna přesměruj redireccio redireccion redirecció redirección redirecionamento redirecteaza
  redirection redirèccion reendrecera renviament ridrejto rimando rindirizza rinvia rinvio saadaq stir stivren
  suuna tam tilvísun tojədən_istiğomət_doy uudelleenohjaus varda viruleedung weiterleitung wiederleiden
  yonaltirish yoʻnaltirish yönlendir yönlendirme yönnendir yönnendirmä yönnendirmäkler yünältü átirányítás
  æрвитæн æрвыст ömleide ömleide_op ömleidung đổi ανακατευθυνση айдау види виж джибериу дӏасахьажор хьажайо көжүрүлге
  ластар перанакіраваньне перенапр перенаправление перенаправлення пренасочване пренасочување преусмери
  преусмјери прѣнаправлєниѥ равона рарвыст редирект утаарыы утр чиглүүлэг шигледир юнәлтү վերահղում վերայղում
  הפניה ווייטערפירן ايداۋ بور تحويل تغییر_مسیر تغییرمسیر رجوع_مکرر مڑجوڑ چوريو ڕەوانەکەر ܨܘܝܒܐ अनुप्रेषित
  अनुप्रेषितम् पुनर्निदेशन पुनर्निर्दिष्टम् पुनर्निर्देशन पुनर्प्रेषित पुर्ननिर्देशन পুনঃনির্দেশ পুনঃর্নির্দেশ
  পুননির্দেশ পুনর্নির্দেশ ਰੀਡਿਰੈਕਟ ଲେଉଟାଣି வழிமாற்று దారిమార్పు തിരിച്ചുവിടുക തിരിച്ചുവിടൽ යළියොමුව เปลี่ยนทาง
  გადამისამართება បញ្ជូនបន្ត ប្ដូរចំណងជើង ប្ដូរទីតាំង ប្ដូរទីតាំងទៅ ប្តូរទីតាំង ប្តូរទីតាំងទៅ リダイレクト 転送 重定向 重新導向
  넘겨주기
`;
const REDIRECT = /^\s*[#＃]([^\s:[]+)\s*:?\s*\[\[([^|\]\n]+)(?:\|.*?)?\]\][^\n]*(\n#)?/;

function keyOf(word: string): string {
  return word.toLowerCase().replaceAll('i\u0307', 'i').replaceAll('ı', 'i');
}

let localWords: Set<string> | undefined;

/** The title that a text redirects to, or null. `isKnown` says that the dump has marked it, whatever its word. */
export function redirectTarget(textStart: string, isKnown: boolean, namespaces: Namespaces): string | null {
  const [, word, target, nextItem] = REDIRECT.exec(textStart) ?? [];
  if (word === undefined) return null;
  localWords ??= new Set(LOCAL_WORDS.trim().split(/\s+/).map(keyOf));
  // Another language's word may also be the first item of a numbered list, such as "#AL [[Alabama]]".
  const isRedirect = isKnown || keyOf(word) === 'redirect' || (localWords.has(keyOf(word)) && !nextItem);
  return isRedirect ? namespaces.join(namespaces.resolve(target)) : null;
}
