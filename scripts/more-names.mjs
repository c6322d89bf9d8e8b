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
  Olena Sergei Sergey Svetlana Tatiana Yulia Yuri
  Abbie Aggie Alfie Archie Barney Bernie Bev Bex Bridie Bronwen Caz Ceri Cerys Cillian Clodagh Colm Dafydd Dara Darragh Deirdre
  Dermot Diarmuid Donal Eamon Eilidh Eimear Elspeth Emer Euan Ffion Fergal Fergus Fiona Fionn Gaz Gethin Grainne Hamish Huw Iain
  Ieuan Imogen Isla Jez Jules Kieran Kirsty Mairead Maisie Mhairi Moira Morag Niall Nuala Oisin Ollie Oonagh Orla Padraig Pippa
  Roisin Ronan Rory Ruairi Seamus Shauna Sian Sinead Siobhan Sorcha Tadhg Tamsin Tegan Tess Trish Una Viv
  Aaliyah Darnell Deandre Deshawn Imani Jamar Jaylen Keisha Lakisha Latoya Malik Marquis Shanice Tamika Tanisha Tyrone
  Achim Annika Axel Bärbel Beate Bernd Birgit Birte Britta Carsten Dagmar Detlef Dirk Dörte Eckhard Frauke Friedhelm Gerd Gerhard
  Gernot Gesa Günter Hannelore Hartmut Hauke Heiko Heinz Helga Helmut Henning Holger Horst Imke Ingo Irmgard Jannik Jens Jochen
  Jörg Jürg Jürgen Karsten Kerstin Klaus Lothar Maik Malte Manfred Meike Monika Norbert Olaf Ole Rainer Ralf Regula Reinhard Renate
  Rolf Roswitha Rüdiger Ruedi Sabine Sepp Sigrid Sönke Steffen Steffi Svenja Thorsten Torben Torsten Traudl Udo Ueli Ulrich Ulrike
  Ursula Ute Uwe Volker Vreni Werner Wiebke Wolfgang
  Agustín Ainhoa Aitor Amaia Amparo Ander Arantxa Asier Begoña Borja Charo Chelo Chema Chus Conchi Eneko Fermín Gorka Inma Iñaki
  Íñigo Iratxe Itziar Javi Jordi Josep Juanjo Juanma Koldo Laia Leire Maite Mamen Manolo Marisa Marisol Mercè Meritxell Mikel Mireia
  Montse Nerea Nuria Oriol Pili Quique Rafa Rocío Sergi Toño Txema Unai Uxía Xabier Xavi Ximena Xiomara Yolanda
  Anaïs Apolline Aurélie Aurélien Baptiste Bastien Benoît Bérengère Capucine Cédric Clémence Corentin Didier Élodie Erwan Fabrice
  Gaël Gaëlle Gaëtan Guillaume Gwenaëlle Hervé Léa Loïc Ludovic Maëlle Maëlys Manon Margaux Mathis Maxime Morgane Noémie Océane
  Ophélie Quentin Romain Sandrine Ségolène Solène Soizic Sylvain Thibault Thibaut Thierry Titouan Yanis Yann Yannick
  Alessia Alessio Beppe Calogero Carmelo Cinzia Ciro Concetta Donatella Federica Fiorella Gennaro Giada Gianluca Gianni Gigi Giusy
  Ilaria Jacopo Loredana Massimiliano Mimmo Nino Nunzia Ornella Peppe Pina Rosaria Saverio Tiziana Tonino Totò
  Anouk Arjan Bart Bas Bram Daan Dries Eline Els Evert Fenna Floor Floris Freek Geert Gerrit Gijs Hanneke Harm Ilse Ineke Jaap
  Janneke Jelle Jolanda Joris Koen Lies Liesbeth Lieke Lieve Lotte Maaike Marijke Marjolein Marloes Martijn Mieke Niels Nienke
  Piet Pieter Pim Renske Rik Roel Roos Ruud Saskia Sjoerd Stijn Teun Thijs Tijs Tineke Wendy Wiebe Willemijn Wout
  Agnieszka Andrzej Bartosz Bogdan Dragan Goran Grzegorz Ionuț Jacek Jelena Kasia Katarzyna Krzysztof Łukasz Maciej Magda Małgorzata
  Marek Mateusz Mihai Milica Miloš Mircea Paweł Piotr Radu Tomasz Vasile Wojciech Zoltán Zoran Zsófia
  Ayşe Burak Cem Deniz Elif Emre Fatma Gülsen Hakan Hatice Kemal Mehmet Merve Murat Özge Özlem Selin Serkan Zeynep
  Abdel Abdoulaye Achraf Adel Aïcha Amal Anas Aya Ayoub Bushra Dalia Driss Faisal Farhan Farida Hanan Hanane Hicham Houda Huda Idris
  Ikram Ilyas Ismail Kamal Karima Latifa Malika Marwan Mounir Nabil Nadia Naima Nasrin Nour Parisa Rachid Rachida Rami Saad Salim
  Sami Shirin Sofiane Soraya Souad Tarek Usman Yasser Yassine Younes Zakaria Ziad
  Abena Abimbola Ada Adaeze Adaora Ade Adwoa Akosua Amadou Aminata Ayodele Babatunde Bola Boubacar Bukola Chiamaka Chidinma Chinonso
  Chukwuemeka Fatoumata Femi Folake Funke Funmi Ibrahima Ikechukwu Kehinde Kojo Kwabena Kwaku Lerato Mariama Nkechi Nnamdi Nomvula
  Obinna Olamide Olumide Ousmane Segun Seydou Tendai Temitope Thandi Thandiwe Themba Tunde Uche Wanjiku Yaw Yemi Zanele
  Abhishek Aditya Ajay Akash Anand Anita Ankit Anusha Aparna Arun Deepa Deepika Dinesh Farhana Ganesh Gaurav Gurpreet Harish Ishaan
  Jaspreet Karthik Kiran Krishna Mahesh Manish Manpreet Mohan Naveen Nisha Nitin Pradeep Prakash Pranav Praveen Preeti Radhika
  Rajiv Rakesh Rohit Sachin Sandeep Shreya Shruti Siddharth Srinivas Sunil Swati Tanvi Varun Venkat Venkatesh Vinod Vivek
  Akiko Ayaka Ayumi Emi Hana Hideo Hiroki Hiroto Kaito Kazuki Kazuo Kenta Mai Megumi Midori Miho Naoki Ren Rina Ryo Shota Takumi
  Tomoko Yuka Yuko Yusuke Chun Dong Feng Hong Hua Jia Jiang Mingyu Na Qing Tao Ting Wen Xia Xiaoling Xiaoming Xiu Yi Yifan Yu Yue
  Zhen Zhi Eun Hoon Hye Jiwoo Jisoo Joon Minjun Seo Seung Woo Yeon Anh Duc Hanh Hoa Huong Lan Linh Minh Ngoc Phuong Quang Thanh
  Thao Thi Thuy Trang Tuan`;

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
  Mansour Rahman Saleh Diallo Mensah Okafor Traoré Ivanov Petrov Popov Cohen Levy
  Ash Bailey Ball Barker Barr Bass Beach Best Bloom Booker Bowman Brady Branch Brewster Bright Brook Buck Bull Burton Carver Castle
  Chandler Chase Church Clay Cole Cotton Crane Crow Dale Doe Drake Dyer English Farmer Field Finch Fisher Fleming Flowers Forest French
  Fry Gill Glass Glover Gold Golden Good Goodman Grant Green Hale Hardy Head Heath Horn House Key Lake Law Little Lock Lord Lowe
  Major Mason Meadows Miller Moody Moon Noble North Nash Oakes Pace Parker Peck Pike Pitt Pool Prince Read Reeves Rich Riddle Ring
  Rush Sage Savage Sawyer Sellers Singer Slater Small Sparks Steel Steele Stern Stokes Street Summers Sweet Tanner Thorn Tucker
  Turner Walls Weeks White Whitaker Wise Wolfe Wright
  Berg Busch Engel Fischer Frank Fuchs Hahn Herzog Horn Jäger Keller Koch Kraft Krüger Kühn Lange Pohl Sauer Stark Stein Vogt
  Berger Bonnet Boulanger Brun Carré Charpentier Lefèvre Legrand Lemaire Leroy Masson Mercier Meunier Moreau Moulin Noël Renard Rey
  Aguilar Cano Crespo Fuentes Guerra Guerrero León Marín Montes Nieto Pastor Paz Peña Ramos Rojas Romero Serrano Soler Torres Vidal
  Bianco Bruno Colombo Ferrari Fontana Forte Marino Monti Moretti Neri Riva Rizzo Romano Sala Serra Testa Villa Bakker Boer Brouwer
  Brouwers Claes Dekker Dijk Hendriks Jong Koning Kuiper Maes Meer Mulder Peeters Post Smit Veen Vries Willems
  Ahn Bae Hwang Jang Jeong Jung Kwon Oh Seo Shin Song Chan Cheng Cheung Chow Deng He Ho Lam Lau Leung Luo Ma Ng Sun Tang Wong Zheng
  Bui Dang Do Hoang Huynh Le Ngo Nguyen Pham Phan Tran Vo Vu Agarwal Banerjee Bhatt Chatterjee Chaudhary Chopra Dhillon Gupta Jain
  Kapoor Malhotra Menon Pillai Sandhu Verma Adeyemi Afolabi Asante Bah Balogun Boateng Camara Cissé Coulibaly Diop Dlamini Eze Fall
  Kamara Keita Koné Mwangi Ndiaye Ndlovu Nwosu Okeke Okonkwo Okoro Osei Owusu Sow Touré Aydın Çelik Demir Doğan Kaya Özdemir Öztürk
  Şahin Yıldız Yılmaz`;
