// The words of postal addresses, in lower case and with `_` for a space.

/** Nothing else is called so, in whatever letter case. */
const SURE_TYPES = "street avenue boulevard blvd ave road rd";
export const ENGLISH_TYPES = `${SURE_TYPES} st lane ln drive dr court ct place pl terrace ter way circle cir parkway pkwy highway
  hwy square sq crescent cres close trail trl plaza alley mews gardens turnpike pike quay parade broadway expressway freeway`;
/** These end the names of other things too, so the address must go on after them. */
export const WEAK_TYPES = `row walk loop run path pass park hill hills grove green view rise ridge heights point crossing commons
  cove bend gate wharf vale end circus estate estates landing meadow meadows lawn lawns croft chase mead yard fields bank side
  brae wynd hollow knoll trace glen downs villas cottages broadway approach embankment causeway`;
/** These are streets in lower case too, as people type in a hurry. The weak ones need a town. */
export const CASUAL_TYPES = `${SURE_TYPES} st lane terrace crescent`;
export const WEAK_CASUAL_TYPES = "way drive close court place grove gardens square";
export const CASUAL_SOUTHERN_TYPES = "calle c/ avda. avda avenida plaza paseo via viale piazza corso";
export const FRENCH_TYPES = `rue avenue av. av ave boulevard bd bd. bld blvd chemin ch. allée allee impasse imp. quai cours route
  rte place pl. passage square ruelle faubourg esplanade promenade chaussée rond-point sentier résidence lotissement montée voie
  cité clos traverse drève parvis`;
export const SOUTHERN_TYPES = `calle c/ c/. c. cl. cl avenida avda. avda av. av paseo pº p.º plaza pza. pl. plaça carrer avinguda
  passeig camino camí carretera ctra. ronda travesía travessera rambla glorieta pasaje callejón cuesta urbanización urb. gran_vía
  vía carrera calzada bulevar via viale v.le piazza p.za p.zza piazzale p.le piazzetta corso c.so largo vicolo strada lungomare
  lungotevere lungarno borgo contrada c.da località loc. salita fondamenta circonvallazione rua rúa travessa praça alameda estrada
  ul. ulica aleja rue avenue chemin boulevard chaussée route quai place drève`;
/** What ends the one word of a street in German, Dutch and the Nordic languages. */
export const SURE_ENDINGS = `straße strasse str. str gasse allee platz weg chaussee ufer damm straat laan plein gracht kade singel
  dijk dreef steeg gatan vägen vej gade veien katu`;
export const WEAK_ENDINGS = `ring markt graben steig pfad wall hof park berg kamp stieg pad lei baan wal haven vest plantsoen gata
  quai kai kaai rain deich promenade zeile anger twiete gürtel lände halde matte`;
/** A part of a building, which has a number or a letter. */
export const UNITS = `apartment apt suite ste unit flat floor fl room rm building bldg block lot plot level halle penthouse space trailer pmb
  wohnung whg etage stock top stiege tür haus gebäude aufgang zimmer og appartement appt app bâtiment bât bat étage escalier esc
  porte entrée boîte bte piso planta puerta pta portal escalera bloque local oficina nave parcela depto dpto apto àtic ático bajo entresòl
  interno int scala sc piano palazzina bus verdieping`;
/** A part of a building that needs no number. */
export const SIDES = `izquierda izq izda izqda derecha dcha der bajo bajos ático entresuelo principal centro hinterhaus vorderhaus
  seitenflügel erdgeschoss eg dg links rechts mitte hs huis bis gauche droite rez-de-chaussée rdc rear basement
  ext exterior interior primero segundo tercero cuarto quinto sexto`;
export const BOXES = `p.o._box p._o._box po_box p.o_box post_office_box postfach packstation postbus antwoordnummer apartado
  apartado_de_correos apdo. boîte_postale case_postale casella_postale b.p.`;
/** What opens the name of a building, an estate or a hamlet. */
export const SITES_BEFORE = `c/o box rr hc postfach gut hof gewerbegebiet industriegebiet gewerbepark ortsteil ot
  résidence rés. immeuble tour lieu-dit lieudit hameau domaine château
  mas villa ferme parc zone za zi zac zae bp cs edificio edif. polígono pol. parque residencial finca barrio lugar colonia col.
  frazione fraz. zona palazzo condominio residenza cascina podere gebouw industrieterrein bedrijventerrein residentie`;
/** What ends one. */
export const SITES_AFTER = `house cottage farm lodge manor hall rectory vicarage barn mill mills tower towers building buildings
  mansions apartments centre center campus works studios chambers maltings village flat floor`;
/** What stands in lower case inside the name of a street or a town. */
export const LINKS = `de del dels della delle dello dei degli di da do dos das du des la le les las los el van der den dem au aux
  y i sur sous en ten ter het op aan yr of the upon on`;
export const COUNTRIES = `usa u.s.a. us united_states uk united_kingdom england scotland wales ireland northern_ireland canada
  australia germany deutschland austria österreich switzerland schweiz suisse svizzera france belgium belgique belgië luxembourg
  spain españa méxico mexico italy italia netherlands the_netherlands nederland portugal`;
/** As alternatives of an expression. */
export const STATES =
  "A[KLRZ]|C[AOT]|D[CE]|FL|GA|HI|I[ADLN]|K[SY]|LA|M[ADEINOST]|N[CDEHJMVY]|O[HKR]|P[AR]|RI|S[CD]|T[NX]|UT|V[AT]|W[AIVY]|D\\.C\\.|AB|BC|MB|N[BLS]|ON|QC|SK|NSW|VIC|QLD";
export const IRISH_COUNTIES =
  "Antrim|Armagh|Carlow|Cavan|Clare|Cork|Derry|Donegal|Down|Dublin|Durham|Fermanagh|Galway|Kerry|Kildare|Kilkenny|Laois|Leitrim|Limerick|Longford|Louth|Mayo|Meath|Monaghan|Offaly|Roscommon|Sligo|Tipperary|Tyrone|Waterford|Westmeath|Wexford|Wicklow";
