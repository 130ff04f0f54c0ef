"""With a real worker and job processes."""

BLACKBOARD = (
    '"Last Name"\t"First Name"\t"Username"\t"Student ID"\t"Trading [Total Pts: 10 Score] |4410"\r\n'
    '"L"\t"Ada"\t"ada"\t"1001"\t"1.00"\r\n"M"\t"Ben"\t"ben"\t"1002"\t"2.00"\r\n"N"\t"Cy"\t"cy"\t"1003"\t"3.00"\r\n'
)


def test_a_live_round_reaches_the_systems_file_by_any_key_of_the_instructor(stack):
    course = stack.new_course("Ada", "Ben", "Cy")
    market = course.new_market()

    def filled():
        path = f"/api/courses/{course.id}/grades?name=gc.xls&column=Trading"
        return market.instructor.http.post(path, content=BLACKBOARD.encode("utf-16")).content.decode("utf-16")

    assert filled() == BLACKBOARD
    ada, ben = (stack.join(course.codes[name]) for name in ("Ada", "Ben"))
    market.instructor.do("resume")
    ada.buy(100, "10.00")
    ben.get("/leaderboard")
    market.instructor.do("end_round")

    # Ben came and did nothing, which earns attendance's 10 of the 40 that count so far.
    assert filled() == BLACKBOARD.replace("1.00", "10.00").replace("2.00", "2.50").replace("3.00", "0.00")
    assert ada.http.get(f"/api/courses/{course.id}/grades").status_code == 403
