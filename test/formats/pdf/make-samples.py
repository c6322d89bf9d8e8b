"""Saves the sample PDFs beside this script. It needs reportlab, python-docx and LibreOffice."""
import os
import subprocess
import tempfile

import docx
from docx.oxml.ns import qn
from PIL import Image
from reportlab.lib.utils import ImageReader
from reportlab.pdfbase import pdfmetrics
from reportlab.pdfbase.cidfonts import UnicodeCIDFont
from reportlab.pdfgen.canvas import Canvas

os.chdir(os.path.join(os.path.dirname(os.path.abspath(__file__)), "samples"))
PICTURE = ImageReader(Image.new("L", (8, 8), 128))


def with_reportlab(name, draw, **options):
    canvas = Canvas(name, invariant=True, **options)
    draw(canvas)
    canvas.save()


def greeting(canvas):
    canvas.drawString(70, 700, "Write to ann@corp.test")


def scan(canvas):
    canvas.drawImage(PICTURE, 0, 0, 595, 842)


def partly_scanned(canvas):
    greeting(canvas)
    canvas.showPage()
    scan(canvas)
    canvas.showPage()
    canvas.drawString(70, 700, "The end")


def form(canvas):
    canvas.drawString(70, 700, "Application")
    canvas.acroForm.textfield(name="last_name", value="Zielke", x=70, y=650)
    canvas.acroForm.textfield(name="unfilled", x=70, y=600)
    canvas.textAnnotation("Check the date", Rect=(70, 500, 90, 520))
    canvas.linkURL("https://corp.test/terms", (70, 690, 140, 710))


def japanese(canvas):
    greeting(canvas)
    pdfmetrics.registerFont(UnicodeCIDFont("HeiseiMin-W3"))
    canvas.setFont("HeiseiMin-W3", 12)
    canvas.drawString(70, 600, "請求書")


def with_libreoffice(name, document):
    with tempfile.TemporaryDirectory() as folder:
        document.save(f"{folder}/{name}.docx")
        profile = f"-env:UserInstallation=file://{folder}/profile"
        subprocess.run(["soffice", profile, "--headless", "--convert-to", "pdf", f"{folder}/{name}.docx"], check=True)


def staff():
    document = docx.Document()
    document.add_paragraph("Staff of the Köln office")
    rows = [
        ["last_name", "room", "password", "duty"],
        ["Zielke", "12", "letmein9", "keys"],
        ["Quarg", "", "sesame12", "waters the plants on the second floor every Friday"],
        ["Vlatz", "7", "opensay3", "post"],
    ]
    table = document.add_table(0, 4, "Table Grid")
    for row in rows:
        for cell, text in zip(table.add_row().cells, row):
            cell.text = text
    section = document.add_section()
    section._sectPr.xpath("./w:cols")[0].set(qn("w:num"), "2")
    for number in range(1, 31):
        document.add_paragraph(f"Sentence {number} runs on for long enough to fill more than one line of its column.")
    return document


with_reportlab("scan.pdf", scan)
with_reportlab("partly-scanned.pdf", partly_scanned)
with_reportlab("password.pdf", greeting, encrypt="not-a-real-password")
with_reportlab("form.pdf", form)
with_reportlab("japanese.pdf", japanese)
with_libreoffice("staff", staff())
