// Widespread names that Faker lacks, or has only in another script: English short forms and trade surnames, and the
// Latin spellings of East Asian, South Asian, Arabic, Persian, African and Slavic names.
export const GIVEN_NAMES = `
  Abby Andy Barb Becky Ben Beth Bob Brad Cathy Chuck Dan Dave Deb Dick Doug Ed Fran Geoff Greg Hank Jen Jenn Jess Jim Jo Joe
  Jon Josh Kate Kathy Ken Kev Liz Lou Matt Meg Mick Nate Nick Pam Pat Pete Phil Rich Rick Rob Rod Ron Russ Sam Stan Steph Stu
  Sue Ted Tim Tony Val Vic Walt Zach Aoife Caoimhe Catriona Ciara Niamh Saoirse Siobhan Callum Cormac Declan Eoin Rhys
  Annegret Anneliese Brigitte Elke Gisela Gudrun Heike Jutta Reto Silke Urs Waltraud Nacho Paco Pepe Lola Montserrat Iker Inmaculada
  Pier Wim Henk Joost Kees Maarten Marieke Femke Sanne Jeroen Wouter Willem Annelies
  Aiko Akira Daisuke Haruka Haruto Hiroshi Kaori Keiko Kenji Naoko Sakura Satoshi Takashi Takeshi Taro Yoko Yuki Yumi Yuto
  Fang Hao Hui Jian Jie Jing Jun Lei Ling Mei Ming Ping Qiang Wei Xiao Xin Yan Ying Yong Hyun Jae Ji Jin Min Soo Sung
  Aarav Aditi Amit Ananya Anil Anjali Arjun Ashok Deepak Divya Harpreet Kavita Lakshmi Manoj Meera Neha Nikhil Pooja Priya
  Priyanka Rahul Raj Rajesh Ramesh Ravi Rohan Sanjay Sneha Sunil Sunita Suresh Vijay Vikram
  Abbas Abdul Abdullah Ahmad Ahmed Aisha Ali Amina Amir Bilal Farah Farid Fatima Hamid Hamza Hassan Hussein Ibrahim Imran Jamal
  Karim Khadija Khaled Khalid Layla Leila Mahmoud Mariam Maryam Mehdi Mohamed Mohammad Mohammed Muhammad Mustafa Nasser Noor
  Omar Rania Rashid Reza Saeed Salma Samir Samira Tariq Walid Yasmin Youssef Yusuf Zahra Zainab
  Abebe Adebayo Amara Chidi Chinedu Chioma Emeka Fatou Ifeoma Kofi Kwame Mamadou Moussa Ngozi Oluwaseun Sipho Thabo Wanjiru
  Aleksandr Alexei Anastasia Andrei Dimitris Dmitri Dmitry Ekaterina Eleni Giorgos Irina Mikhail Nikolai Nikos Oksana Oleksandr
  Olena Sergei Sergey Svetlana Tatiana Yulia Yuri`;

export const SURNAMES = `
  Archer Baker Banks Barber Barnes Bell Bennett Berry Bird Bishop Black Bond Booth Brewer Bridges Brooks Burke Burns Bush Butler
  Campbell Carpenter Chambers Chapman Clark Coleman Cook Cooper Cox Cross Day Dean Dixon Duncan Dunn Edwards Evans Fields Fletcher
  Ford Foster Fowler Fox Freeman Frost Fuller Gardner Gates Gibson Graves Gray Griffin Hall Hamilton Hanson Hardy Harper Harrison
  Hart Hawkins Hayes Henderson Hill Holmes Hood Hope Hughes Hull Hunt Hunter Jennings King Knight Lamb Lane Long Love Mann Marsh
  Marshall May Miles Mills Moore Moss Murray Myers Newman Page Palmer Park Parks Payne Pearson Perry Peters Phillips Pope Porter
  Potter Powell Powers Price Reed Reynolds Rice Richards Rivers Rogers Rose Sanders Sharp Shaw Shepherd Short Simpson Snow Spencer
  Stevens Stone Strong Sullivan Swift Wade Wall Wallace Ward Warner Warren Waters Watson Watts Weaver Webb Wells West Wheeler
  Wood Woods Young
  Bauer Braun Graf Jung Kaiser Klein König Kurz Lang Richter Roth Schwarz Sommer Vogel Weiß Winter Wolf
  Blanc Boucher Chevalier Fontaine Fournier Marchand Petit Roux Blanco Bravo Calvo Campos Castillo Cruz Delgado Flores Luna Mora
  Prieto Reyes Ríos Rubio Santos Vega Conti Costa Gallo Greco Leone Longo Bos Groot Haan Kok Visser Vos Wit
  Ito Kato Kobayashi Nakamura Saito Sato Suzuki Takahashi Tanaka Watanabe Yamada Yamamoto Yoshida
  Chang Gao Guo Hu Huang Li Lin Liu Lu Wang Wu Xu Yang Zhang Zhao Zhou Zhu Cho Choi Han Kang Kim Lee Lim Tan Yoon
  Das Desai Iyer Joshi Kaur Kumar Mehta Nair Patel Rao Reddy Shah Sharma Singh Ahmed Ali Aziz Haddad Hassan Hussain Hussein Khan
  Mansour Rahman Saleh Diallo Mensah Okafor Traoré Ivanov Petrov Popov Cohen Levy`;
