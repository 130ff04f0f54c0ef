def test_one_code_opens_the_course_and_its_markets(stack):
    course = stack.new_course("Ada", "Ben")
    market, ada = course.new_market(), course.student("Ada")

    assert "Ada" in ada.get(f"/c/{course.id}/").text
    assert ada.get("/api/market", headers={"X-Market": market.code}).json()["seat"]["name"] == "Ada"
    assert [one["name"] for one in market.instructor.get("/roster")["students"]] == ["Ada", "Ben"]
    assert course.instructor.get(f"/courses/{course.id}/").status_code == 200
