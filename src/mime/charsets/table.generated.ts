// Made by scripts/charset-table.mjs from the mappings of the Unicode Consortium, glibc's iconv and the WHATWG, as
// gathered by iconv-lite (copyright Alexander Shtuchkin, MIT License). Do not edit.

/** Each charset's labels, as their letters and digits. */
export const charsetLabels: string = '\n\
armscii8=armscii8\n\
ascii=ansix34,ansix341968,ansix341986,ascii,ascii8bit,cp367,csascii,ibm367,iso646irv,iso646us,isoir6,us,usascii\n\
big5=950,big5,big5hkscs,cnbig5,cp950,csbig5,ms950,windows950,xxbig5\n\
cp1046=1046,cp1046,csibm1046,ibm1046\n\
cp1124=1124,cp1124,csibm1124,ibm1124\n\
cp1125=1125,cp1125,csibm1125,ibm1125\n\
cp1129=1129,cp1129,csibm1129,ibm1129\n\
cp1133=1133,cp1133,csibm1133,ibm1133\n\
cp1161=1161,cp1161,csibm1161,ibm1161\n\
cp1162=1162,cp1162,csibm1162,ibm1162\n\
cp1163=1163,cp1163,csibm1163,ibm1163\n\
cp437=437,cp437,csibm437,cspc8codepage437,ibm437\n\
cp720=cp720\n\
cp737=737,cp737,csibm737,ibm737\n\
cp775=775,cp775,csibm775,cspc775baltic,ibm775\n\
cp808=808,cp808,ibm808\n\
cp850=850,cp850,csibm850,cspc850multilingual,ibm850\n\
cp852=852,cp852,csibm852,cspcp852,ibm852\n\
cp855=855,cp855,csibm855,ibm855\n\
cp856=856,cp856,csibm856,ibm856\n\
cp857=857,cp857,csibm857,ibm857\n\
cp858=858,cp858,csibm858,ibm858\n\
cp860=860,cp860,csibm860,ibm860\n\
cp861=861,cp861,csibm861,ibm861\n\
cp862=862,cp862,csibm862,cspc862latinhebrew,ibm862\n\
cp863=863,cp863,csibm863,ibm863\n\
cp864=864,cp864,csibm864,ibm864\n\
cp865=865,cp865,csibm865,ibm865\n\
cp866=866,cp866,csibm866,ibm866\n\
cp869=869,cp869,cpgr,csibm869,ibm869\n\
cp922=922,cp922,csibm922,ibm922\n\
euc-jp=eucjp\n\
euc-kr=949,cp949,cseuckr,csksc56011987,euckr,isoir149,korean,ksc5601,ksc56011987,ksc56011989,ms949,windows949\n\
gb18030=936,chinese,cp936,csgb2312,csiso58gb231280,euccn,gb18030,gb2312,gb23121980,gb231280,gbk,isoir58,ms936,windows936,xgbk\n\
georgianacademy=georgianacademy\n\
georgianps=georgianps\n\
hproman8=cshproman8,hproman8,ibm1051,r8,roman8,xroman8\n\
iso646cn=cn,gb198880,iso646cn,isoir57\n\
iso646jp=csiso14jisc6220ro,iso646jp,isoir14,jisc62201969ro,jp\n\
iso88591=28591,cp28591,cp819,csisolatin1,ibm819,iso88591,isoir100,l1,latin1\n\
iso885910=28600,cp28600,csisolatin6,iso885910,isoir157,l6,latin6\n\
iso885911=28601,cp28601,iso885911,thai,thai8\n\
iso885913=28603,cp28603,iso885913,isoir179,l7,latin7\n\
iso885914=28604,celtic,celtic8,cp28604,iso885914,isoceltic,isoir199,l8,latin8\n\
iso885915=28605,cp28605,iso885915,isoir203,l9,latin9\n\
iso885916=28606,cp28606,iso885916,isoir226,l10,latin10\n\
iso88592=28592,cp28592,csisolatin2,iso88592,isoir101,l2,latin2\n\
iso88593=28593,cp28593,csisolatin3,iso88593,isoir109,l3,latin3\n\
iso88594=28594,cp28594,csisolatin4,iso88594,isoir110,l4,latin4\n\
iso88595=28595,cp28595,csisolatincyrillic,cyrillic,iso88595,isoir144\n\
iso88596=28596,arabic,arabic8,asmo708,cp28596,csisolatinarabic,ecma114,iso88596,isoir127\n\
iso88597=28597,cp28597,csisolatingreek,ecma118,elot928,greek,greek8,iso88597,isoir126\n\
iso88598=28598,cp28598,csisolatinhebrew,hebrew,hebrew8,iso88598,iso88598e,iso88598i,isoir138\n\
iso88599=28599,cp28599,csisolatin5,iso88599,isoir148,l5,latin5,turkish,turkish8\n\
koi8r=20866,cp20866,cskoi8r,ibm878,koi8r\n\
koi8ru=koi8ru\n\
koi8t=koi8t\n\
koi8u=21866,cp21866,ibm1168,koi8u\n\
maccenteuro=10029,maccenteuro\n\
maccroatian=maccroatian\n\
maccyrillic=10007,maccyrillic\n\
macgreek=10006,macgreek\n\
maciceland=10079,maciceland\n\
macintosh=csmacintosh,mac,macintosh\n\
macroman=10000,macroman\n\
macromania=macromania\n\
macthai=macthai\n\
macturkish=10081,macturkish\n\
macukraine=macukraine\n\
mik=mik\n\
pt154=pt154\n\
rk1048=rk1048,strk10482002\n\
shift_jis=932,cp932,csshiftjis,ms31j,ms932,mskanji,shiftjis,sjis,windows31j,windows932,xsjis\n\
tcvn=tcvn,tcvn5712,tcvn57121\n\
tis620=isoir166,tis620,tis6200,tis62025291,tis62025330\n\
utf-16=utf16\n\
utf-16be=utf16be\n\
utf-16le=ucs2,utf16le\n\
utf-32=ucs4,utf32\n\
utf-32be=ucs4be,utf32be\n\
utf-32le=ucs4le,utf32le\n\
utf-7=unicode11utf7,utf7\n\
utf-7-imap=utf7imap\n\
utf-8=cesu8,unicode11utf8,utf8\n\
viscii=viscii\n\
windows1250=1250,cp1250,msee,win1250,windows1250\n\
windows1251=1251,cp1251,mscyrl,win1251,windows1251\n\
windows1252=1252,cp1252,msansi,win1252,windows1252\n\
windows1253=1253,cp1253,msgreek,win1253,windows1253\n\
windows1254=1254,cp1254,msturk,win1254,windows1254\n\
windows1255=1255,cp1255,mshebr,win1255,windows1255\n\
windows1256=1256,cp1256,msarab,win1256,windows1256\n\
windows1257=1257,cp1257,win1257,winbaltrim,windows1257\n\
windows1258=1258,cp1258,win1258,windows1258\n\
windows874=874,cp874,win874,windows874\n\
';

/** single-byte.ts describes the encoding. */
export const singleByteCharsets: string = '\n\
iso88591=#\n\
cp922=#h|@                                hnW             `.                 `+             `. \n\
iso88595=#`f>*********** ,*****************************************************************gz:gz5***********`cA`cF*\n\
cp1124=iso88595#`kX                                                                               *            \n\
iso88599=#j(            L`P                 a=            L`P \n\
iso885915=#i`L hs/ *           `,   *   `K*`>                                                                 \n\
iso885911=#chV*********************************************************!!!!2****************************!!!!\n\
cp1162=iso885911#i`L    d/           C*.*2E*                                                                                                        \n\
iso88597=#h{(* dJ.    g~E   !gxJ    gx5** ,** , ,*******************!,*******************************************!\n\
cp1129=#l*           `>   `?          b+        rH   r+ r>  lU       Fl,    rK        rH   r+ s<  mS       Fhp* \n\
cp1163=cp1129#i`L                                                                                           \n\
georgianacademy=cp1162#cX hv0hkGhkP ,*h`)h`Hhn;hnNho5           n0hi,hwIhnNho5  `> g5******************************c}2**************************************c}-************************\n\
windows1252=georgianacademy#i`L!           !hr)!!            !*                                 f7**************************************                         \n\
windows1254=windows1252#!               !                                                 j(            L`P                 a=            L`P \n\
georgianps=georgianacademy#deR[*****TQ*****JG***********41* c|W                         \n\
windows1258=windows1254#!               !                                        hX        rH   r+ r>  lU       Fl,    rK        rH   r+ s<  mS       Fhp* \n\
windows1253=windows1258#!   !           !   !  ! `aJ*       !    gx2    gx5   0** , ,*******************!,*******************************************!\n\
windows874=windows1253#!!! !! ! !             ! !     chV*********************************************************!!!!2****************************!!! \n\
tis620=windows874#!    !           !!!!!!!        !                                                                                               \n\
cp1161=tis620#ckH                                                          ***dsZ                             hz?<33\n\
windows1255=windows1253#z8               T        tY* hz<     hx9    `C    2   0*a< a5 ,*`oJ*******************`N****!!!!!!!`;**************************!!g`<* \n\
iso885914=#hf@* g|5*g|B cD ,cEgV  ha3gy,*g|A*g}N* R`J`G`L`9dJc5*`;                g{Q      g|0      g|+                 )      g|0      g|+ \n\
windows1256=windows1252#`~X        1  BLG`B       3 W  fyV*fx9 eK        eT               e5    0e4e/********************* ****4*** * ****     **  **** ** * *  f|<*fwA\n\
iso88598=windows1255#cX******************************* !  2                          !!!!!!!!!!!!!!!!!!!!!!!!!!      htJ                                \n\
iso885916=iso885915#i(*a8 hnV    hfG e- **  c5a, hnR   hpSi8    e)   cK 0          <`Z   B <T    b;hX    iM 0          <`Z   B <T    b;hX \n\
rk1048=windows1253#`f@* b,    gv. gxY *dD`4eEaF         6 *aB`4bC b.*`B H  gU dF    `,  e?b,dJ   dSgz6gwM aLa-*@e-***************************************************************\n\
windows1251=rk1048#`fT)              b.)  aYb,b7 d4    d;    .    d8     a9 0b1b,,                                                                \n\
macthai=windows874#eFHht:aaqL....A....aarA*aarD aar9aaqD2/***,....aarG*                                                            acqLacr38*               i<           h~C1    \n\
iso88593=#j8oL  !oO  @`Pa?T !aN b3    +  @`Pa?T !aN   ! c;+         !    X  /    b,G    ! b-+         !    X  /    b,GmH\n\
pt154=rk1048#`l0/bDbA  `:70-EaDa?  T`5       `,0SaDa?  T eEb,b7gHb+X   `D  V b1 R  Wb,    G cYb0*C                                                                \n\
iso88596=iso88598#!! !!!!!!!`zD !!!!!!!!!!!!!F!!!0 ,*************************    !4******************!!!!!!!!  !! \n\
iso88592=iso885916#{( tKdV`. eSf,+4  Z  cGq, t1d8`.m(s5eB+4RlJlA `G    `)`Y 4 @ ,  ?  a2    c7cZT , dId. A    `)`Y 4 @ ,  ?  a2    b-bPT , c?bXm<\n\
windows1250=iso88592#i`L!dG!083*!Fhn;hnNhnY<Z/!hlB*.*2E*!i<hwIhnNhnY<Z/ kR   p9bG  . ,* ,  .   0** b( aSd( *                                                                 \n\
iso88594=iso88592#k(`0 `ON   `EHaH  f)   e@ `ON   `EHaH`- *aU  a9 ,*c(    W  P `*6S bM  .dX dQ d>, c)  `/ ,*aR    W  P `*6S aC  .cN cG c4, \n\
iso885910=iso88594#iDH8 @ 2`Ib,4V M`3  a-H8 @cWd.`Ib,4Vhl2hlW                d[*  .   dN     d9*                J*  .   cD     c/*a4\n\
cp1133=iso88596#cmR*,.*`8`3.6***,******,**,,0,*   **,*******.=<,!!!.****0*****5 T*dn<!!!!!!!!!!!!!!!!dnU*********  cjY<3 \n\
iso885913=cp922#h{2   *  hrW cT    dC    hsD   hqG bJ    c9`0`H`O4  L33 c2bQ@P?J 8, 6   `@`UZH J  cC`H`O4  L33 c2bQ@P?J 8, 6   `@`UZH J hl>\n\
windows1257=iso885913#i`L!dG!083*!F!:!huQsVs5!hsX*.*2E*!i<!gW!huEt<! !   !              t1                                                                          t.\n\
cp1125=iso88595#`g(***********************************************ig,**dE`8a:*?)DK44))aU0`47G`+a8`8*13R-3G`,1*/*?)3*X)b/?cP/80G                ihQ dB*d=b,a[b,b)b,`bKigNh[h~?jk0jk7\n\
cp866=cp1125#`fDb,aYb,aQb,`c3igZ      \n\
cp808=cp866#i`L  \n\
cp737=cp866#`b.****************,******8****************,),****                                                *`-**`,`)`.*+.aO,**,,*{3ijT)hmC*yGig*    pEhx-  \n\
cp720=cp737#cX*c(5bGbDb?bN.*-6)bM***`wJ*`sSb+`v4`rU+`qP***`u1`u4****************`uCH                                                `tZ****6`uG`uJ********gsFgsC*****         \n\
mik=cp737#`g(***************************************************************      idLK       aAcZ**dE`8`fWh~9jh44       ijCzOyH`N`-`4}+}.`/CJ>hj@hiOIhjTa0   f:*          \n\
cp862=cp737#`x4**************************`r[*,hz0hq)eQ@469`3`AH2ipViqGJ)`)<H                                                |0zOyH`N`-`4}+}.`/CJ>hj@hiOIhjTa0   f:*          \n\
cp437=cp862#fJa*M5,/2,.*-6)+`C*0`.`3`P,/:+4`E4                                                                                                     \n\
cp865=cp437#hD `3                 `[                                                                                \n\
cp861=cp865#g(`4K       `4 `5`4           a7@46       `1                                                                                \n\
cp860=cp437#gN `7  : .6 I) +8 `N `) C:   0 3         )                                                                                      \n\
cp863=cp437#f@ ?      hsZhsEY `6, *0  `I`T   2, a)D  ?H1/`2    G                                                                                  \n\
cp850=cp865#g6          `E     B     4*+U    5.       a<`3       `1aX`33*-c*bS**    `E`@ 6 *+`:`3 `F`3/*+`<`3`O25 ht8hsI7E J G J3   \n\
cp858=cp850#i`L                                          \n\
cp857=cp850#jN          )     `P*      aA*                                        bUG   !                 !`N   RN    !             \n\
cp856=cp850#`x4**************************! ! !!!!!!!!!!    !       !!!              !!        !!!!!!!!!     ! !!!!!! !!!!!!!                  \n\
cp852=cp850#m.b[ a6 D* `D c= `Z*  .*`,*  :*`; `[    9*cH*bW* bNc3b2         aIaH    `.*       cK*        D)+ *a0  `K    aN@    `I*0X*A *`*  A  mD+OJ     *lSY*  \n\
cp869=cp850#!!!!!!`aL!zI=3htH*gx5gx.gx+*`4`/!!,`.|G{D{1*|6 ***`*a3a8*a7****** **       ****    **       **       ,******8**    ** ************,),a?  aB** *aE  aH,`)`0  \n\
cp775=cp850#i,  1 `8 `+a6`QaF*`Kb(     `K `IcWf,*      f)bD`H b.*+hlJhtQ.    dT       a98@+    X`X       L7       NcG8@+X`XL7N    jb(0   jd+9   *C*0*<`[`ZhnD  .    , rB      \n\
maccyrillic=#`g(*******************************gr.htC  9htZht;`_H`_W h~Dg}Ob,hfXhiYb,hd: aL*hfY hc0hf//b,aYb,a[b,b)b,+b1`_Yih0i_7ia,aCig=Hht:hu;``Jb,b)b,5gp0*8*1*hqChqNgs7b,b)b,gyNg}9b,+`1******************************`c+\n\
macukraine=maccyrillic#`kX                   *                                                                         \n\
cp1046=iso88596#ami0am`U`4akhR)).`tX aauQe++H/80aa{:,,,7NbX.)`;**`@,,, `z/)) .`uP44000  0@akl)*********akkT 00> *                       /  2aS,<aJ                   000`xY`yR,,,W02- \n\
koi8t=windows1253#`l:7 )      `6 )2) `+               !b6)e) dH  !!     !   gK!gJ  !gtL! !!!h~5`bV`/*RK*FILA*******HE***A/`()OJ2/+.`+`/*RK*FILA*******HE***A/`()OJ2/+.\n\
koi8r=koi8t#jk8,<00008888aH0000***w-wH`aM*`P`,*ikAirNir-,2a@jdV** *************** ***********                                                                 \n\
koi8u=koi8r#`iH ,*     a4      d= ,*     d6                                                                  \n\
koi8ru=koi8u#`j(               b+                                                                 \n\
maccenteuro=maccyrillic#fDa8*a/a6`O42`<6`C`F5*`/dD*c/`5`8.*.`9`<`9,)2`4*`1  `,    a1   a4c9 cN>*1  *> ibBib)5***1*>*-  *.     *8cMcP1       jf8jf56*.ho**ho)-*:hmD0hmI5*dWe6*dSeP*OdQ*dR.dKdN****dO`4a4aHa3a6b?o2\n\
macroman=maccenteuro#fF, <   F, *,, *,* *,*, *    6,   b=        L  LLifHih-  ?H  ig<hi=hjBihUHh~4h|CLa1`/  h6ia,     ii/. dB*        b3cJhn4hv;  al`.*abj-ht7  htVht?8 *- 4*-  !4 :+b<nFTt=t6**s[t.+ \n\
macintosh=macroman#\n\
macturkish=macroman#j(*J*`N*                     !          \n\
macromania=macroman#hXbD              bAbD                              .*                                \n\
maciceland=macroman#gB                                                           A`4K`4)                               \n\
maccroatian=macroman#lD    `.     i_:    i`=    `.       cG 4       0       !bY    `.=hsH     hpK 4       0        y>|-  )`, \n\
macgreek=macroman#f.5 *  zP   ){/     1h~Z  hSht-htJ  huC6    {D*0..,   .6|I :zZ<    *.**,*,<2-*.E ,, .    *,`5,  gx.     gx+*,,`2**`.a9a<`+*TO*JM0,2/***,*DA,*?J52+EP*a5`4!\n\
ascii=iso88596#!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!   !       !!             !   ! !!!!!!!!!!!!!!!!!!!!!!!!!!     !!!!!!!!!!!!!!!!!!!             \n\
iso646cn=ascii#e:                                                                                         hv.                                                                                                                                 \n\
iso646jp=iso646cn#`<                                                       cZ                                                                                                                                                                   \n\
hproman8=iso885911#f<,4,*.*`)sF1sStLrQ,hwZhyI`P`4aYV`4S`4b+`0`)),,h*h3a@8<6[8<6[8<6Q6>4a-`FSK`28>K`7`DS4M`@G=M,`4M`4`9)6).`4c.*d1e,cI`5`4aM+*8hsDhsG*MHEjjVjj5; \n\
armscii8=iso88598#`u>,`sW)dJGht6hy+`r*`r-*`sRge(gfO).`M`T`Q`T`Q`T`Q`T`Q`T`Q`T`Q`T`Q`T`Q`T`Q`T`Q`T`Q`T`Q`T`Q`T`Q`T`Q`T`Q`T`Q`T`Q`T`Q`T`Q`T`Q`T`Q`T`Q`T`Q`T`Q`T`Q`T`Q`T`Q`T`Q`T`Q`T`Q`T`Q`T`Q`T`Q`T`Q`T`Q`T`Q`T`K \n\
cp855=cp850#`iDb+b.b+b(b+b2b+b.b+b.b+b.b+b.b+b.b+b.b+b.b+b.b+b0b+b.b+a>`3`,`34`3`6`3a*`3D`3`6`3`R`3F`3       `X`3N`3    `6`3       `6`3        `6`3`6`3`6`3`6`3`6    `3`T `3J`3`6`3`6`3`6`3N`3`,`3a4`3g{L gzA`3@`3`V`3`>`3`,`3`0`3`a?  \n\
cp864=cp1046#`~0                                                                                          `w;6igL*`a0dG,a4W8GX    ihWhjDhiO}9@)ii8iiYHamf4*!!.*! amfYamb6ambI ambN!!<*40 000          `L `300 amdQambH*,,aJa=,0,00000,,,,0000,040ameA4aV`3amc< <000000,,0a+F,)PbS c(0.0,`72`4*Y/XaazM \n\
viscii=#hm4  ,;             aX    ,    /                                                                                                 b3D,4K,,0H/4,,,,<,,,,<7,,O0+/`0ha;ha8DhgAhdX,4K,,0H/4,,,,<,,,:g~[g~N0,O`>7,,h_=g~Pg~3    g|*hbKhc:,   2  hb/hd:he5hdV   aOb8?,  @/ Og~=    g|*hbKheHaG   H  hb/hbLhcGhe0    `7+X  ha7ha< />\n\
tcvn=#g<hfP 4,,          38,0,hg=hg6                                                                                                        hh;he4he-+he.T;he7heT,heUheNDhf/hf4hbKbAhf6hf+hf4hf-+hf.@0,,38hfMhfVha; bWa?8<fTFe-A`58<eJFe-hbJgoG:3+`8u5hd*hcW+hcXJ),,3237,,3`,9G,,38hd-hdX5,hdKhdD8,,38hdYhe*13Phc)a7he,hdUhe41hdW+hdX4,,380,,38heChe*Jha;c5heF4,,38,0, /`=\n\
';
