<?xml version="1.0" encoding="UTF-8"?>
<APIBusinessObjects xmlns="http://xmlns.oracle.com/Primavera/P6/V20.12/API/BusinessObjects" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance">
  <Calendar>
    <IsDefault>1</IsDefault>
    <Name>Days</Name>
    <ObjectId>1</ObjectId>
    <StandardWorkWeek>
      <StandardWorkHours><DayOfWeek>Monday</DayOfWeek><WorkTime><Start>08:00:00</Start><Finish>15:59:00</Finish></WorkTime></StandardWorkHours>
      <StandardWorkHours><DayOfWeek>Tuesday</DayOfWeek><WorkTime><Start>08:00:00</Start><Finish>15:59:00</Finish></WorkTime></StandardWorkHours>
      <StandardWorkHours><DayOfWeek>Wednesday</DayOfWeek><WorkTime><Start>08:00:00</Start><Finish>15:59:00</Finish></WorkTime></StandardWorkHours>
      <StandardWorkHours><DayOfWeek>Thursday</DayOfWeek><WorkTime><Start>08:00:00</Start><Finish>15:59:00</Finish></WorkTime></StandardWorkHours>
      <StandardWorkHours><DayOfWeek>Friday</DayOfWeek><WorkTime><Start>08:00:00</Start><Finish>15:59:00</Finish></WorkTime></StandardWorkHours>
      <StandardWorkHours><DayOfWeek>Sunday</DayOfWeek><WorkTime xsi:nil="true"/></StandardWorkHours>
    </StandardWorkWeek>
    <HolidayOrExceptions>
      <HolidayOrException><Date>2027-03-02T00:00:00</Date><WorkTime xsi:nil="true"/></HolidayOrException>
    </HolidayOrExceptions>
  </Calendar>
  <Resource><CalendarObjectId>1</CalendarObjectId><Id>CRANE</Id><Name>Crane</Name><ObjectId>1</ObjectId><ResourceType>Nonlabor</ResourceType></Resource>
  <ResourceRate><EffectiveDate>2027-01-01T00:00:00</EffectiveDate><MaxUnitsPerTime>1</MaxUnitsPerTime><PricePerUnit>90</PricePerUnit><ResourceObjectId>1</ResourceObjectId></ResourceRate>
  <Role><Id>WATCH</Id><Name>Fire watch</Name><ObjectId>5</ObjectId></Role>
  <RoleLimit><MaxUnitsPerTime>1</MaxUnitsPerTime><RoleObjectId>5</RoleObjectId></RoleLimit>
  <Shift><ShiftPeriod><ObjectId>1</ObjectId><StartHour>7</StartHour></ShiftPeriod></Shift>
  <ResourceCurve><ObjectId>7</ObjectId><Values><Value5>50</Value5><Value100>50</Value100></Values></ResourceCurve>
  <Project>
    <ActivityDefaultCalendarObjectId>1</ActivityDefaultCalendarObjectId>
    <DataDate>2027-03-01T08:00:00</DataDate>
    <Id>P</Id>
    <MustFinishByDate>2027-03-31T16:00:00</MustFinishByDate>
    <Name>Drum "A" über 50 t</Name>
    <ObjectId>1</ObjectId>
    <PlannedStartDate>2027-03-01T08:00:00</PlannedStartDate>
    <WBS><Code>1</Code><Name>Lifts</Name><ObjectId>3</ObjectId></WBS>
    <Activity>
      <Id>B</Id>
      <Name>Set down</Name>
      <ObjectId>12</ObjectId>
      <PrimaryConstraintDate>2027-03-12T16:00:00</PrimaryConstraintDate>
      <PrimaryConstraintType>Finish On or Before</PrimaryConstraintType>
      <RemainingDuration>8</RemainingDuration>
      <RemainingLateStartDate>2027-03-12T08:00:00</RemainingLateStartDate>
      <SecondaryConstraintType xsi:nil="true"/>
      <StartDate>2027-03-01T08:00:00</StartDate>
      <Type>Task Dependent</Type>
      <WBSObjectId>3</WBSObjectId>
    </Activity>
    <Activity><Id>A</Id><LevelingPriority>Top</LevelingPriority><ObjectId>11</ObjectId><RemainingDuration>16</RemainingDuration><Type>Task Dependent</Type></Activity>
    <Activity><Id>C</Id><ObjectId>13</ObjectId><RemainingDuration>24</RemainingDuration><Type>Resource Dependent</Type></Activity>
    <Activity><Id>W</Id><ObjectId>14</ObjectId><RemainingDuration>44</RemainingDuration><Type>Level of Effort</Type></Activity>
    <ResourceAssignment><ActivityObjectId>11</ActivityObjectId><RemainingUnits>16</RemainingUnits><RemainingUnitsPerTime>1</RemainingUnitsPerTime><ResourceObjectId>1</ResourceObjectId></ResourceAssignment>
    <ResourceAssignment><ActivityObjectId>12</ActivityObjectId><RemainingUnitsPerTime>1</RemainingUnitsPerTime><ResourceObjectId>1</ResourceObjectId></ResourceAssignment>
    <ResourceAssignment><ActivityObjectId>14</ActivityObjectId><RemainingUnitsPerTime>1</RemainingUnitsPerTime><RoleObjectId>5</RoleObjectId></ResourceAssignment>
    <Relationship><Lag>4</Lag><PredecessorActivityObjectId>11</PredecessorActivityObjectId><SuccessorActivityObjectId>13</SuccessorActivityObjectId><Type>Finish to Start</Type></Relationship>
    <Relationship><PredecessorActivityObjectId>11</PredecessorActivityObjectId><SuccessorActivityObjectId>14</SuccessorActivityObjectId><Type>Start to Start</Type></Relationship>
    <Relationship><PredecessorActivityObjectId>13</PredecessorActivityObjectId><SuccessorActivityObjectId>14</SuccessorActivityObjectId><Type>Finish to Finish</Type></Relationship>
    <ScheduleOptions><RelationshipLagCalendar>Successor Activity Calendar</RelationshipLagCalendar></ScheduleOptions>
  </Project>
  <BaselineProject><Activity><Id>OLD</Id><ObjectId>99</ObjectId></Activity></BaselineProject>
</APIBusinessObjects>
