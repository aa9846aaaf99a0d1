import { assertEquals, assertMatch, assertRejects } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { InputError } from "../errors.ts";
import { readContent, rowsOf } from "./test_files.ts";

const A = [[1.5, -2], [0, 4000]];
const utf16 = (text) => new Uint8Array(Uint16Array.from(`\ufeff${text}`, (c) => c.charCodeAt(0)).buffer);
const latin = (text) => Uint8Array.from(text, (c) => c.charCodeAt(0));

describe("CSV reader", () => {
  const forms = {
    "commas": "1.5,-2\n0,4000\n",
    "blanks": "  1.5   -2\n\n  0   4e3  \n",
    "semicolons with decimal commas": "sep=;\r\n1,5;-2\r\n0;4,0E+03\r\n",
    "quoted decimal commas": '"1,5",-2\n0,"4000"\n',
    "blanks with decimal commas": "1,5 -2,0\n0,0 4000,0\n",
    "Excel's Unicode text": utf16("1.5\t-2\r\n0\t4000\r\n"),
    "Fortran's exponents": "0.15+1,-2D0\n0,4.+3\n",
    "a typeset minus and a hard space": "1.5,\u00a0\u22122\n0,4000\n",
    "a title in a legacy code page": latin('"Tr\xe4ger, 2024",,\n,,\n1.5,-2,\n0,4000,\n,,\n'),
    "comments": "# K\n1.5,-2\n% more\n0,4000\n",
    "headings": "x,y\n1.5,-2\n0,4000\n",
    "an empty first column": ",1.5,-2\n,0,4000\n",
    "pandas' index and headings": ",0,1\n0,1.5,-2\n1,0,4000\n",
    "pandas' headings alone": "0,1\n1.5,-2\n0,4000\n",
    "R's row names": '"","V1","V2"\n"1",1.5,-2\n"2",0,4000\n',
    "numbered rows under headings": "DOF,x,y\n1,1.5,-2\n2,0,4000\n",
    "numbered rows and columns": "DOF\t1\t2\n1\t1.5\t-2\n2\t0\t4000\n",
    "entries under headings": "Stiffness\nRow,Col,Value\n1,1,1.5\n1,2,-2\n2,2,4000\n",
    "entries in another order of columns": ";value;j;i\n0;1,5;0;0\n1;-2;1;0\n2;4000;1;1\n",
    "entries under a heading of their own": "column,row,stiffness\n1,1,1.5\n2,1,-2\n1,2,0\n2,2,4000\n",
    "entries under a comment": "# i, j, v\n1,1,1.5\n1,2,-2\n2,2,4000\n",
    "entries with remarks": "row,col,value,note\n1,1,1.5,checked\n1,2,-2,\n2,2,4000,new\n",
    "entries without headings": "1,1,1.5\n1,2,-2\n2,1,0\n2,2,4000\n",
  };
  for (const [form, text] of Object.entries(forms)) {
    it(`reads ${form}`, async () => assertEquals(await rowsOf(text), A));
  }

  it("reads labels, complex numbers, and tables longer than its sample", async () => {
    const { matrix, labels } = await readContent(",a,b\na,1,(2-3j)\nb,4i,5 + 6e0i\n");
    assertEquals([[...matrix.values], labels], [[1, 0, 0, 4, 2, -3, 5, 6], ["a", "b"]]);
    const long = Array.from({ length: 90 }, (_, i) => [i + 0.5, -i - 1]);
    assertEquals(await rowsOf(`${long.join("\n")}\n`), long);
  });

  it("tells a small dense matrix from entries", async () => {
    for (const rows of [[[2, 1, 0], [1, 2, 1], [0, 1, 2]], [[1, 2, 3], [4, 5, 6], [7, 8, 9]]]) {
      assertEquals(await rowsOf(`${rows.join("\n")}\n`), rows);
    }
    const five = Array.from(
      { length: 5 },
      (_, i) => Array.from({ length: 5 }, (_, j) => 5 - Math.abs(i - j)),
    );
    assertEquals(await rowsOf(`# dense\n${five.join("\n")}\n`), five);
    assertEquals(await rowsOf("# dense\n1,1,2\n2,2,3\n"), [[1, 1, 2], [2, 2, 3]]);
  });

  it("reads a tall matrix that lacks nothing", async () => {
    for (const rows of [[[1, 0], [0, 1], [0, 0]], [[1, 2], [3, 4], [5, 6]], [[1.234], [5.678]]]) {
      assertEquals(await rowsOf(`${rows.join("\n")}\n`), rows);
    }
    assertEquals(await rowsOf("# dense\n1,1,\n2,1,\n2,2,\n"), [[1, 1], [2, 1], [2, 2]]);
  });

  it("says what it assumed, and nothing of a plain table", async () => {
    assertEquals((await readContent(forms.commas)).notices, []);
    assertMatch((await readContent(forms.headings)).notices.join(), /"x,y" did not count/);
    assertMatch((await readContent("i,j,v\n0,2,1\n")).notices.join(), /counted from 0, of a 1 x 3 matrix/);
    assertMatch((await readContent("1.5,2\n3,4")).notices.join(), /no line end/);
  });

  const refusals = {
    "a short row": ["1.5,2\n3,4\n5\n", /line 3: Expected 2 cells/],
    "a short first row": ["1.5,2\n3,4,5\n6,7,8\n", /line 2: Expected 2 cells/],
    "a fault in the first row": ["1.5,2,x\n3,4,5\n6,7,8\n", /line 1: "x" is not a number/],
    "a fault in the first cell": ["x,2,7\n3.5,4,5\n6,7,8\n", /line 1: "x" is not a number/],
    "an empty first cell": [",-1.5,0\n-1.5,4,5\n0,5,8\n", /line 1: A cell is empty/],
    "a fault in the first labelled row": ["dof,x,y\nx,n/a,2\ny,3,4\n", /line 2: "n\/a" is not a number/],
    "a row of sums": ["x,1,2\ny,3,4\nTotal,4,6\n", /line 3: .*sums/],
    "a number among remarks": ["row,col,value,note\n1,1,1,5\n", /line 2: Column 4 holds a number/],
    "an empty cell": ["1.5,,2\n3,4,5\n", /line 1: A cell is empty/],
    "an emptied last column": ["1.5,2,\n3,4,\n5,6,\n", /last column .* is empty.* 3 x 2/],
    "the same between tabs, with labels": ["a\t1.5\t\nb\t3\t\n", /last column .* is empty/],
    "entries without values": ["row,column\n1,1\n2,1\n2,2\n3,3\n", /without their values/],
    "NaN": ["NaN,1\nNaN,2\n", /line 1: "NaN" is not a finite number/],
    "a spreadsheet's error": ["1.5,1\n#DIV/0!,2\n", /line 2: .* not a finite number/],
    "two decimal marks": ["1,5;2\n1.234;4\n", /line 2: .*different decimal marks/],
    "a mark that may be one of thousands": ['"1,234",2\n3,4\n', /decimals or thousands/],
    "separators of thousands": ["1;2\n1.234,5;4\n", /line 2: .*separators of thousands/],
    "three lines that may be entries": ["1,1,2\n2,2,3\n3,3,1\n", /dense matrix or a list of entries/],
    "a line of sizes": ["2,2,3\n1,1,2\n2,1,3\n2,2,1\n", /line 1: .*sizes/],
    "endless comments": [`1.5,2\n${`#${"-".repeat(2 ** 16)}\n`.repeat(513)}`, /more than the limit/],
    "an absurd index": ["i,j,v\n1,1000000000000,1\n", /line 2: The column .* limit/],
  };
  for (const [fault, [text, message]] of Object.entries(refusals)) {
    it(`refuses ${fault}`, async () => {
      assertMatch((await assertRejects(() => readContent(text), InputError, "a.txt")).message, message);
    });
  }
});
