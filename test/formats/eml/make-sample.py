"""Saves refund.eml beside this script, with Python's own mail library. It needs openpyxl."""
import io
import os
from email.message import EmailMessage
from email.policy import SMTP

import openpyxl

OFFICE = "vnd.openxmlformats-officedocument."


def saved(document):
    file = io.BytesIO()
    document.save(file)
    return file.getvalue()


workbook = openpyxl.Workbook()
workbook.active.title = "Staff"
for row in [["last_name", "password", "room"], ["Zielke", "letmein9", 12], ["Quarg", "sesame12", 7]]:
    workbook.active.append(row)

earlier = EmailMessage()
earlier["Subject"] = "Earlier"
earlier.set_content("Напишите на cy@corp.test", charset="koi8-r", cte="base64")

mail = EmailMessage(SMTP)
mail["Received"] = "from relay.corp.test"
mail["From"] = "Jürgen Müller <jm@corp.test>"
mail["Subject"] = "Rückzahlung"
mail.set_content("Please send the €40 that you still owe me for the tickets to DE89 3704 0044 0532 0130 00 today.", cte="quoted-printable")
mail.add_attachment(saved(workbook), "application", OFFICE + "spreadsheetml.sheet", filename="staff.xlsx")
mail.add_attachment(b"<p>Write to bo&#64;corp.test</p>", "application", "octet-stream", filename="letter.html")
mail.add_attachment("Привет", charset="koi8-r", filename="заметка.txt")
mail.add_attachment(b"\x89PNG", "image", "png", filename="logo.png")
mail.add_attachment(earlier)

with open(os.path.join(os.path.dirname(os.path.abspath(__file__)), "refund.eml"), "wb") as file:
    file.write(mail.as_bytes())
